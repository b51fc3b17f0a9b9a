// Gives a function the cells through which the debug library reaches its variables: see runtime/reflection/cells.ts.

import type { FunctionScope } from "../../analysis/scopes/scope-facts.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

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
    return scope.parent ? outer.cellOf(variable) : outer.helper("cell", outer.nameOf(variable));
  });
  return outer.helper("withUpvalues", closure, js.array(cells));
}

/** `x = $cell(x);` */
export function parameterCells(context: Context): js.Statement[] {
  return context.scope.parameters.filter(context.chunk.facts.reflection.isCell).map((parameter) => {
    const [name, cell] = context.declarator(parameter, undefined, context.nameOf(parameter));
    return js.statement(js.assign(name, cell as js.Expression));
  });
}
