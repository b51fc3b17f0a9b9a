// Calling a value that may not be a function, and proper tail calls.

import { keepingFrame } from "../engine/tail-calls.ts";
import { fail } from "../errors/errors.ts";
import type { Failure } from "../errors/failure.ts";
import { current } from "../state.ts";
import { metamethod, operandName, typeFailure } from "../tables/metatables.ts";
import * as uses from "../uses.ts";
import type { LuaFunction, LuaValue, Results } from "../values/values.ts";
import { callThroughChain, longestChain } from "./call-chain.ts";
import { describeSite, isProtected, nativeSite, type Site, tailCountMask, yieldableBit } from "./sites.ts";

/** `callable(f)(site, a, b)`. Lua evaluates the arguments first, so the error waits for the call itself. */
export function callable(callee: LuaValue): LuaFunction {
  return typeof callee === "function" ? callee : throughMetamethod(callee, false);
}

const longestCallChain = 20000;

function throughMetamethod(object: LuaValue, returnsFailure: boolean): LuaFunction {
  return (site, ...values) => {
    const objects: LuaValue[] = [];
    const callee = followCalls(site, object, objects);
    if (typeof callee !== "function") {
      if (returnsFailure) return callee as never;
      throw callee;
    }
    if (uses.lua55 && current.state.edition >= 5.5)
      return callThroughChain({ site, callee, objects: objects.reverse() }, values);
    return objects.length === 1
      ? callee(site, object, ...values)
      : callee(site, ...objects.reverse(), ...values);
  };
}

/** Follows `__call` to a function, and lists the objects on the way. */
function followCalls(site: Site, object: LuaValue, objects: LuaValue[]): LuaFunction | Failure {
  const chains = current.state.edition >= 5.4;
  let callee = object;
  while (typeof callee !== "function") {
    const handler = metamethod(callee, "__call");
    if (handler === undefined || (!chains && typeof handler !== "function"))
      return typeFailure(site, "call", callee, calleeName(site));
    if (objects.push(callee) > longestCallChain) fail(site, "stack overflow");
    if (uses.lua55 && objects.length > longestChain && current.state.edition >= 5.5)
      fail(site, "'__call' chain too long");
    callee = handler;
  }
  return callee;
}

function calleeName(site: Site): string | undefined {
  const operation = describeSite(site)?.operation;
  if (operation === "call" || operation === "tail") return operandName(site, 0);
  if (operation === undefined || current.state.edition < 5.4) return undefined;
  return operation === "iterate" ? "for iterator 'for iterator'" : `metamethod '${operation}'`;
}

/** How a library function calls back into Lua. The callee cannot yield, and sees a C function below it. */
export function callBack(callee: LuaValue, ...values: LuaValue[]): Results {
  return keepingFrame(callable(callee)(nativeSite, ...values));
}

/** Like `callBack`, but the callee can yield if the library function's caller can: see `andThen`. */
export function callBackYielding(
  site: Site,
  callee: LuaValue,
  values: readonly LuaValue[],
  from: Site = nativeSite,
): Results {
  return keepingFrame(callable(callee)(from | (site & yieldableBit), ...values));
}

// `return f(x)` is an ordinary call that counts the tail calls before it:
//
//     return $settle($, $tail($, f)(site + ($ & 63) + 1, x));
//
// When the count is full the call is put off, the chain unwinds, and its first function makes the call.

const deferred = Symbol("deferred") as unknown as Results;
let deferredCall: (() => Results) | undefined;

export function tail(site: Site, callee: LuaValue): LuaFunction {
  return typeof callee === "function" && (site & tailCountMask) < tailCountMask - 1
    ? callee
    : slowTail(site, callee);
}

function slowTail(callerSite: Site, callee: LuaValue): LuaFunction {
  const target = typeof callee === "function" ? callee : throughMetamethod(callee, isProtected(callerSite));
  if ((callerSite & tailCountMask) < tailCountMask - 1) return target;
  return (site, ...values) => {
    deferredCall = () => target(site - tailCountMask + 1, ...values);
    return deferred;
  };
}

export function settle(site: Site, results: Results): Results {
  return results === deferred && (site & tailCountMask) === 0 ? runDeferred() : results;
}

function runDeferred(): Results {
  let results: Results;
  do {
    const call = deferredCall as () => Results;
    deferredCall = undefined;
    results = call();
  } while (results === deferred);
  return results;
}
