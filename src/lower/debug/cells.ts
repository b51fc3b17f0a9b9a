// Puts the variables that the debug library can reach into cells: see runtime/reflection/cells.ts.
// Constructs are lowered as if there were none, and a finished body is then rewritten in place.

import type * as Js from "estree";
import type { FunctionScope, Variable } from "../../analysis/scope-facts.ts";
import * as js from "../builders.ts";
import type { CellName, Context } from "../context.ts";

export const frame = () => js.id("$frame");

/** `count`, or `bump.λup[0]` */
function cellOf(context: Context, variable: Variable): js.Expression {
  const index = context.scope.upvalues.indexOf(variable);
  if (index < 0) return js.id(context.chunk.names.of(variable));
  return js.member(js.member(js.id(context.selfName), "λup"), js.number(index));
}

/** `$cell(value)`, or `$frame.declare(slot, "name", value)` */
function newCell(context: Context, variable: Variable, value?: js.Expression | null): js.Expression {
  const slot = context.chunk.facts.reflection.trace?.slots.get(variable);
  const values = value ? [value] : [];
  if (slot === undefined) return context.helper("cell", ...values);
  return js.call(js.member(frame(), "declare"), js.number(slot), js.string(variable.name), ...values);
}

/** `$withUpvalues(closure, [count, main.λup[0]])` */
export function withUpvalues(outer: Context, scope: FunctionScope, closure: js.Expression): js.Expression {
  const { strength, isCell } = outer.chunk.facts.reflection;
  if (strength === undefined || (strength === "environment" && !scope.upvalues.some(isCell))) return closure;
  const cells = scope.upvalues.map((variable) => {
    if (!isCell(variable)) return js.nil();
    return scope.parent ? cellOf(outer, variable) : newCell(outer, variable, js.id(variable.name));
  });
  return outer.helper("withUpvalues", closure, js.array(cells));
}

function declareCells(context: Context, declaration: Js.VariableDeclaration): Js.Node[] {
  const later: js.Statement[] = [];
  for (const declarator of declaration.declarations) {
    const { cellOf: variable, ...name } = declarator.id as CellName;
    const value = declarator.init && (rewrite(context, declarator.init)[0] as js.Expression);
    declarator.init = value;
    if (variable === undefined) continue;
    declarator.id = name;
    // A local function may be among its own upvalues, so its cell comes first.
    const isRecursive = variable.role === "function";
    declarator.init = newCell(context, variable, isRecursive ? undefined : value);
    if (isRecursive) later.push(js.statement(js.assign(js.member(name, "value"), value as js.Expression)));
  }
  return [declaration, ...later];
}

function isNode(value: unknown): value is Js.Node {
  return typeof value === "object" && value !== null && "type" in value;
}

/** A node may occur twice in a body, so a second rewriting changes nothing. */
function rewrite(context: Context, node: Js.Node): Js.Node[] {
  if (node.type === "FunctionExpression" || node.type === "FunctionDeclaration") return [node];
  if (node.type === "VariableDeclaration") return declareCells(context, node);
  if (node.type === "Identifier") {
    const { cellOf: variable, origin } = node as CellName;
    return [variable ? js.at(origin as number, js.member(cellOf(context, variable), "value")) : node];
  }
  const fields = node as unknown as Record<string, unknown>;
  for (const [key, child] of Object.entries(fields)) {
    if (Array.isArray(child))
      fields[key] = child.flatMap((item) => (isNode(item) ? rewrite(context, item) : [item]));
    else if (isNode(child)) fields[key] = rewrite(context, child)[0];
  }
  if (node.type === "ReturnStatement" && context.chunk.facts.reflection.trace)
    return [{ ...node, argument: js.call(js.member(frame(), "returns"), node.argument as js.Expression) }];
  return [node];
}

export function useCells(context: Context, body: js.Statement[]): js.Statement[] {
  const { isCell } = context.chunk.facts.reflection;
  const parameters = context.scope.parameters.filter(isCell).map((parameter) => {
    const name = js.id(context.chunk.names.of(parameter));
    return js.statement(js.assign(name, newCell(context, parameter, name)));
  });
  return [...parameters, ...body.flatMap((statement) => rewrite(context, statement) as js.Statement[])];
}
