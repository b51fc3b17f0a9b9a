// Recognises the loop by which a `getfenv` or `setfenv` for 5.2 and later finds a function's `_ENV`:
//
//     repeat index = index + 1; name, value = debug.getupvalue(f, index) until name == "_ENV" or name == nil
//
// It uses the value of no other upvalue, so it works on a function of which only `_ENV` is in reach.

import type * as Lua from "../../syntax/ast.ts";
import { bindingsOf, contains } from "../../syntax/walk.ts";
import { type Scopes, variableOf } from "../scopes/scope-facts.ts";

const loops = new Set(["While", "Repeat", "NumericFor"]);

/** `call` is of `getupvalue`. */
export function searchesForEnvironment(call: Lua.Call, scopes: Scopes): boolean {
  const around = scopes.statements.filter((statement) => contains(statement, call));
  const [targets, values] = bindingsOf(around[around.length - 1]);
  const [name, value] = values[0] === call ? targets.map((target) => variableOf(scopes, target)) : [];
  const isName = (node: Lua.Expression) => node === call || (name && variableOf(scopes, node) === name);
  const isEnvironment = (node: Lua.Expression) => node.type === "String" && node.value === "_ENV";
  const tests = scopes.binaries.filter(
    ({ left, right }) => (isName(left) && isEnvironment(right)) || (isEnvironment(left) && isName(right)),
  );
  if (tests.length === 0) return false;
  if (targets.length < 2 || values[0] !== call) return true;
  const loop = around.findLast(({ type }) => loops.has(type));
  const branches = scopes.statements
    .flatMap((statement) => (statement.type === "If" ? statement.clauses : []))
    .filter(({ condition }) => tests.some((test) => test === condition && test.operator === "=="));
  const isOfEnvironment = (read: Lua.Name) =>
    (loop && !contains(loop, read)) || branches.some((branch) => contains(branch, read));
  return value?.reads.every(isOfEnvironment) === true;
}
