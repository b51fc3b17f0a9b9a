// Finds the functions that are given straight to `pcall` and may fail in their own body. A throw is slow, so
// these return such an error instead: see runtime/errors/protected-call.ts.

import type * as Lua from "../../syntax/ast.ts";
import { isCallOf } from "../../syntax/spine.ts";
import type { Scopes } from "../scopes/scope-facts.ts";
import type { Functions } from "./functions.ts";

export interface ProtectedCalls {
  /** The first arguments of those calls of `pcall`. */
  offers: ReadonlySet<Lua.Expression>;
  /** The calls of `error` in those functions. */
  errors: ReadonlySet<Lua.Expression>;
}

export const noProtectedCalls: ProtectedCalls = { offers: new Set(), errors: new Set() };

export function findProtectedCalls(scopes: Scopes, known: Functions): ProtectedCalls {
  const offers = new Set<Lua.Expression>();
  const errors = new Set<Lua.Expression>();
  for (const call of scopes.calls) {
    const [callee] = isCallOf(call, "pcall") ? call.arguments : [];
    const scope = callee?.type === "Function" ? scopes.functions.get(callee) : callee && known.heldBy(callee);
    if (scope === undefined) continue;
    const { errorCalls, makesTailCalls } = known.of(scope);
    if (errorCalls.length > 0 || makesTailCalls) offers.add(callee);
    if (!errors.has(errorCalls[0])) for (const error of errorCalls) errors.add(error);
  }
  return { offers, errors };
}
