// Finds argument checkers: local functions that blame their caller's caller with `error(message, 3)`.
// If the source shows every call of one, each can pass on its own caller's site, and no frames need be kept.

import type * as Lua from "../../syntax/ast.ts";
import type { FunctionScope, Scopes, Variable } from "../scopes/scope-facts.ts";

/** The variable of a function whose level 3 this call of `error` may take from its callers. */
export function checkerAround(call: Lua.Call, scope: FunctionScope, scopes: Scopes): Variable | undefined {
  const variable = scope.parent?.variables.find(({ initializer }) => initializer === scope.node);
  if (variable === undefined || variable.writes.length > 0) return undefined;
  if (call.callee.type !== "Name" || call.callee.name !== "error") return undefined;
  const callees = new Set(scopes.calls.map(({ callee }) => callee));
  // A tail call takes a level away.
  for (const node of scopes.statements)
    if (node.type === "Return" && node.values[0]?.type === "Call") callees.delete(node.values[0].callee);
  return [call.callee, ...variable.reads].every((name) => callees.has(name)) ? variable : undefined;
}
