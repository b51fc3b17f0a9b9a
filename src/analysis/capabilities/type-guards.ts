// Whether a local has been seen to be no string, as `x` has in `if type(x) == "table" then … end`.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { contains } from "../../syntax/walk.ts";
import { endsInJump } from "../calls/functions.ts";
import { type Variable, variableOf } from "../scopes/scope-facts.ts";
import { fixedValue, type GlobalPaths } from "./global-paths.ts";

/** The local that an expression stands for, through a `local t = x` of two that never change. */
function subjectOf(expression: Lua.Expression | undefined, paths: GlobalPaths): Variable | undefined {
  const variable = expression && variableOf(paths.scopes, withoutParentheses(expression));
  const source = variable?.initializer && variableOf(paths.scopes, variable.initializer);
  return source?.writes.length === 0 && variable?.writes.length === 0 ? source : variable;
}

/** Whether a condition with this outcome shows that the subject is no string. */
function rulesOutString(
  condition: Lua.Expression,
  outcome: boolean,
  subject: Variable,
  paths: GlobalPaths,
): boolean {
  let node = withoutParentheses(condition);
  for (
    ;
    node.type === "Binary" && node.operator === (outcome ? "and" : "or");
    node = withoutParentheses(node.left)
  )
    if (rulesOutString(node.right, outcome, subject, paths)) return true;
  if (node.type !== "Binary" || node.operator !== (outcome ? "==" : "~=")) return false;
  const call =
    node.left.type === "Name" && subject.writes.length === 0
      ? fixedValue(paths.scopes, node.left)
      : node.left;
  if (call?.type !== "Call" || paths.of(call.callee) !== "type") return false;
  return (
    subjectOf(call.arguments[0], paths) === subject && (paths.literalKey(node.right) ?? "string") !== "string"
  );
}

/** `parents` leads from each node to the one around it. */
export function isSeenToBeNoString(
  expression: Lua.Expression,
  paths: GlobalPaths,
  parents: ReadonlyMap<Lua.Node, Lua.Node>,
): boolean {
  const subject = subjectOf(expression, paths);
  if (subject === undefined || (subject.captured && subject.writes.length > 0)) return false;
  const isGuard = (condition: Lua.Expression, outcome: boolean) =>
    !subject.writes.some(({ start }) => condition.start < start && start < expression.start) &&
    rulesOutString(condition, outcome, subject, paths);
  const leavesUnless = (statement: Lua.Statement) =>
    statement.type === "If" &&
    statement.end <= expression.start &&
    endsInJump(statement.clauses[0].body) &&
    isGuard(statement.clauses[0].condition, false);
  for (let node = parents.get(expression); node; node = parents.get(node)) {
    if (node.type === "IfClause" && contains(node.body, expression) && isGuard(node.condition, true))
      return true;
    if (node.type === "Block" && node.statements.some(leavesUnless)) return true;
    // A later write can come round again.
    if (/^(While|Repeat|\w+For)$/.test(node.type) && subject.writes.some((write) => contains(node, write)))
      break;
  }
  return false;
}
