// Puts the variables that the debug library can reach into cells: see runtime/reflection/cells.ts.
// Constructs are lowered as if there were none, and a finished body is then rewritten in place.

import type * as Js from "estree";
import type { FunctionScope, Variable } from "../../analysis/scopes/scope-facts.ts";
import type { CellName, Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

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

/** Whether a function's closures list their cells. */
export function hasCells({ chunk }: Context, scope: FunctionScope): boolean {
  const { strength, usesCells, isCell } = chunk.facts.reflection;
  return strength === "upvalues" || strength === "frames" || (usesCells && scope.upvalues.some(isCell));
}

/** `$withUpvalues(closure, [count, main.λup[0]])` */
export function withUpvalues(outer: Context, scope: FunctionScope, closure: js.Expression): js.Expression {
  if (!hasCells(outer, scope)) return closure;
  const { isCell } = outer.chunk.facts.reflection;
  const cells = scope.upvalues.map((variable) => {
    if (!isCell(variable)) return js.nil();
    return scope.parent ? cellOf(outer, variable) : newCell(outer, variable, js.id(variable.name));
  });
  return outer.helper("withUpvalues", closure, js.array(cells));
}

function declareCells(context: Context, declaration: Js.VariableDeclaration): js.Statement[] {
  const later: js.Statement[] = [];
  for (const declarator of declaration.declarations) {
    const { cellOf: variable, name: text, origin, originalName } = declarator.id as CellName;
    const value = declarator.init && (rewrite(context, declarator.init) as js.Expression);
    declarator.init = value;
    if (variable === undefined) continue;
    const name = js.id(text, origin, originalName);
    declarator.id = name;
    // A local function may be among its own upvalues, so its cell comes first.
    const isRecursive = variable.role === "function";
    declarator.init = newCell(context, variable, isRecursive ? undefined : value);
    if (isRecursive) later.push(js.statement(js.assign(js.member(name, "value"), value as js.Expression)));
  }
  return [declaration, ...later];
}

function rewriteStatements(context: Context, statements: js.Statement[]): js.Statement[] {
  const output: js.Statement[] = [];
  for (const statement of statements) {
    if (statement.type === "VariableDeclaration") output.push(...declareCells(context, statement));
    else output.push(rewrite(context, statement) as js.Statement);
  }
  return output;
}

/** A node may occur twice in a body, so a second rewriting changes nothing. */
function rewrite(context: Context, node: Js.Node): Js.Node {
  const { type } = node;
  if (type === "Identifier") {
    const { cellOf: variable, origin } = node as CellName;
    return variable ? js.at(origin as number, js.member(cellOf(context, variable), "value")) : node;
  }
  if (type === "Literal" || type === "FunctionExpression" || type === "FunctionDeclaration") return node;
  if (type === "VariableDeclaration") return declareCells(context, node)[0];
  if (type === "BlockStatement") node.body = rewriteStatements(context, node.body);
  else rewriteChildren(context, node as unknown as Record<string, unknown>);
  if (type === "ReturnStatement" && context.chunk.facts.reflection.trace)
    return { ...node, argument: js.call(js.member(frame(), "returns"), node.argument as js.Expression) };
  return node;
}

function rewriteChildren(context: Context, fields: Record<string, unknown>): void {
  for (const key in fields) {
    const child = fields[key];
    if (typeof child !== "object" || child === null) continue;
    if (Array.isArray(child)) {
      for (let index = 0; index < child.length; index++) child[index] = rewrite(context, child[index]);
    } else {
      const rewritten = rewrite(context, child as Js.Node);
      if (rewritten !== child) fields[key] = rewritten;
    }
  }
}

export function useCells(context: Context, body: js.Statement[]): js.Statement[] {
  const { isCell } = context.chunk.facts.reflection;
  const parameters = context.scope.parameters.filter(isCell).map((parameter) => {
    const name = js.id(context.chunk.names.of(parameter));
    return js.statement(js.assign(name, newCell(context, parameter, name)));
  });
  return [...parameters, ...rewriteStatements(context, body)];
}
