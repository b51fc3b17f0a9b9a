// What the body of a function shows about its parameters: which it cannot do without, and which it defaults.

import { assignmentsIn, type Scopes, type Variable, variableOf } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { certainNodes, neededOperands } from "../certain-code.ts";

/** Those that are never assigned, and whose first use is certain and fails for nil. */
export function neededParameters(code: Lua.FunctionExpression, scopes: Scopes): Set<string> {
  const operands = new Set(certainNodes(code.body).flatMap(neededOperands));
  const isNeeded = ({ reads, writes }: Variable) => writes.length === 0 && operands.has(reads[0]);
  const parameters = scopes.functions.get(code)?.parameters ?? [];
  return new Set(parameters.filter(isNeeded).map(({ name }) => name));
}

/** The `x` of `not x` or of `x == nil`. */
function testedForNil(condition: Lua.Expression): Lua.Expression | undefined {
  if (condition.type === "Unary") return condition.operator === "not" ? condition.operand : undefined;
  const isTest = condition.type === "Binary" && condition.operator === "==" && condition.right.type === "Nil";
  return isTest ? condition.left : undefined;
}

/** The variables of `x = x or 1` and of `if x == nil then x = 1 end`. */
function defaultedBy(statement: Lua.Statement): Lua.Expression[] {
  const isSame = (one: Lua.Expression, other: Lua.Expression) =>
    one.type === "Name" && other.type === "Name" && one.name === other.name;
  if (statement.type === "If") {
    const [{ condition, body }] = statement.clauses;
    const tested = testedForNil(condition);
    return tested && assignmentsIn(body.statements).some(([target]) => isSame(target, tested))
      ? [tested]
      : [];
  }
  return assignmentsIn([statement]).flatMap(([target, value]) =>
    value.type === "Binary" && value.operator === "or" && isSame(target, value.left) ? [value.left] : [],
  );
}

/** Those whose first use gives them a value in place of nil. */
export function defaultedParameters(code: Lua.FunctionExpression, scopes: Scopes): Set<string> {
  const names = code.body.statements.flatMap(defaultedBy).flatMap((node) => {
    const variable = variableOf(scopes, node);
    return variable?.role === "parameter" && variable.reads[0] === node ? [variable.name] : [];
  });
  return new Set(names);
}
