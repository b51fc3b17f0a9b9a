// Trees of integer operators that are likely to need all 64 bits. The engine runs bigint operators on machine
// words when their result is cut to 64 bits, so only the tree's final value is allocated:
//
//     (hash ~ byte) * 0x100000001b3
//     $isInteger(hash) && $isInteger(byte) ? $narrow($signed(64, ($wide(hash) ^ $wide(byte)) * 1099511628211n)) : …

import { constantOf, Type } from "../analysis/kind.ts";
import type * as Lua from "../syntax/ast.ts";
import { withoutParentheses } from "../syntax/spine.ts";
import * as js from "./builders.ts";
import type { Context } from "./context.ts";
import { isSimple, tight } from "./operands.ts";
import { joinTrees, lowerTree, operatorOf, type Tree } from "./operator-trees.ts";

const operators: Partial<Record<Lua.BinaryOperator, "+" | "-" | "*" | "&" | "|" | "^">> = {
  "+": "+",
  "-": "-",
  "*": "*",
  "&": "&",
  "|": "|",
  "~": "^",
};

/** The signs of 64-bit work that a tree shows. */
interface Evidence {
  hasBitwise: boolean;
  /** Its largest constant, or the weight of its longest shift. */
  magnitude: number;
}

/** The value of a literal, or of a variable that never holds anything else. */
function literalValue(context: Context, operand: Lua.Expression): bigint | undefined {
  const node = withoutParentheses(operand);
  const variable = context.chunk.variableOf(node);
  const source =
    variable?.writes.length === 0 && !context.chunk.facts.isOpen(variable) ? variable.initializer : node;
  return source?.type === "Integer" ? source.value : undefined;
}

function leaf(context: Context, node: Lua.Expression, evidence: Evidence): Tree {
  const value = literalValue(context, node);
  if (value !== undefined) {
    evidence.magnitude = Math.max(evidence.magnitude, Math.abs(Number(value)));
    return { leaves: [], build: () => js.bigint(value) };
  }
  const guard = context.kind(node).types === Type.integer ? undefined : "isInteger";
  return { leaves: [{ node, guard }], build: () => context.helper("wide", tight(context, node)) };
}

function plan(context: Context, root: Lua.Expression, evidence: Evidence, depth: number): Tree | undefined {
  const node = operatorOf(context, root, depth);
  const part = (operand: Lua.Expression, mayExpand = true) =>
    (mayExpand && plan(context, operand, evidence, depth + 1)) || leaf(context, operand, evidence);
  if (node?.type === "Unary" && node.operator === "~") {
    const { leaves, build } = part(node.operand);
    return { leaves, build: () => js.binary(build(), "^", js.bigint(-1n)) };
  }
  if (node?.type !== "Binary") return undefined;
  const operator = operators[node.operator];
  if (operator) {
    evidence.hasBitwise ||= "&|^".includes(operator);
    return joinTrees(
      context,
      (mayExpand) => part(node.left, mayExpand),
      part(node.right),
      (x, y) => js.binary(x, operator, y),
    );
  }
  const count = isSimple(context, node.right) ? constantOf(context.kind(node.right)) : undefined;
  if ((node.operator !== "<<" && node.operator !== ">>") || count === undefined || count < 0 || count > 63)
    return undefined;
  evidence.hasBitwise = true;
  evidence.magnitude = Math.max(evidence.magnitude, 2 ** count);
  const { leaves, build } = part(node.left);
  const operand = () =>
    node.operator === "<<" ? build() : context.helper("unsigned", js.number(64), build());
  return { leaves, build: () => js.binary(operand(), node.operator as "<<", js.bigint(BigInt(count))) };
}

/** Gives nothing for a tree that shows no sign of needing it. */
export function lowerWideTree(context: Context, node: Lua.Binary): js.Expression | undefined {
  if (!context.isHot || !context.dialect.hasIntegers) return undefined;
  const evidence: Evidence = { hasBitwise: false, magnitude: 0 };
  const tree = plan(context, node, evidence, 0);
  if (tree === undefined || evidence.magnitude < (evidence.hasBitwise ? 2 ** 32 : 2 ** 53)) return undefined;
  return lowerTree(context, node, tree, (code) =>
    context.helper("narrow", context.helper("signed", js.number(64), code)),
  );
}
