// What Lua's error messages call the operands of an operation.

import { isOnly, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context, Place } from "../context.ts";

/** Lua names an operand by the instruction that loaded it, so each dialect's rules follow its bytecode. */
export function describe(context: Context, operand: Lua.Expression, isAlone = true): string {
  const node = withoutParentheses(operand);
  const { version, edition, hasOldGrammar } = context.dialect;
  if (node.type === "String")
    return edition >= 5.4 || (isAlone && !hasOldGrammar) ? `constant '${node.value}'` : "";
  if (node.type === "Name") {
    const variable = context.chunk.variableOf(node);
    if (variable === undefined) return `global '${node.name}'`;
    if (variable.folded && variable.initializer) return describe(context, variable.initializer);
    return `${variable.owner === context.scope ? "local" : "upvalue"} '${node.name}'`;
  }
  if (version === "jit" && node.type === "Binary" && (node.operator === "and" || node.operator === "or"))
    return describe(context, node.right, isAlone);
  if (node.type !== "Index") return "";
  const { object, key } = node;
  if (context.scope.hasNamelessVarargs && context.chunk.variableOf(object) === context.scope.argVariable)
    return "";
  const role = object.type === "Name" && object.name === "_ENV" && !hasOldGrammar ? "global" : "field";
  if (key.type === "String") return `${role} '${key.value}'`;
  if (edition >= 5.4 && key.type === "Integer" && key.value >= 0 && key.value < 256)
    return "field 'integer index'";
  return version === "jit" ? "" : `${role} '?'`;
}

/** A place whose operands are never blamed. */
export function placeAt(node: Lua.Span, operation: string, line = node.line): Place {
  return { offset: node.start, line, operation, operands: [] };
}

/** In `a .. b .. c`, what `b .. c` gives takes the register of `b`, and with it the name. */
function blamedFor(node: Lua.Binary): Lua.Expression {
  return restOfChain(node)?.left ?? node.right;
}

function restOfChain({ operator, right }: Lua.Binary): Lua.Binary | undefined {
  const rest = withoutParentheses(right);
  return operator === ".." && rest.type === "Binary" && rest.operator === ".." ? rest : undefined;
}

/** Before 5.2 it is where the last operand ends. A chain of `..` is one instruction, at its last operator. */
function operatorLine(context: Context, node: Lua.Binary | Lua.Unary): number {
  if (context.dialect.hasOldGrammar) return context.chunk.facts.lines.position(node.end - 1).line;
  if (node.type === "Unary") return node.line;
  const rest = restOfChain(node);
  return rest ? operatorLine(context, rest) : node.operatorSpan.line;
}

/** The types that never are at fault, and so need no name. */
function blameless(operation: string): number {
  if (operation === "len") return Type.string;
  if (operation === "concat") return Type.string | Type.number;
  return /^(band|bor|bxor|bnot|shl|shr)$/.test(operation) ? Type.integer : Type.number;
}

export function operatorPlace(
  context: Context,
  node: Lua.Binary | Lua.Unary,
  operation: string,
  chain?: Lua.Expression[],
): Place {
  const operands =
    node.type === "Unary" ? [node.operand] : chain && chain.length > 2 ? chain : [node.left, blamedFor(node)];
  const span = node.type === "Unary" ? node : node.operatorSpan;
  const line = operatorLine(context, node);
  const names = operands.map((operand) =>
    isOnly(context.kind(operand), blameless(operation))
      ? ""
      : describe(context, operand, node.type === "Unary" || operation === "concat"),
  );
  while (names.at(-1) === "") names.pop();
  return { offset: span.start, line, operation, operands: names };
}
