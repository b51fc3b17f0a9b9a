// The core of `pcall` and `xpcall`, across yields too.
//
// A function that `pcall` calls from `protectedSite` may return its `Failure`, which spares the engine a throw:
//
//     pcall(site, $offer(function ($) {
//       if ($hasFailed($1 = $callable($handBack($, error))(site, "no"))) return $1;
//     }))

import { callBackYielding } from "../calls/calls.ts";
import { nativeSite, protectedSite, type Site } from "../calls/sites.ts";
import { enter, type Frame, suspended } from "../coroutines/suspension.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import { isList, type LuaValue, type Results } from "../values/values.ts";
import { raise, toFailure } from "./errors.ts";
import { Failure, type Handler } from "./failure.ts";

let offered: LuaValue;

/** Lua makes each protected call on the C stack, which it limits. LuaJIT does not. */
const deepestNesting = 200;
/** How many are on the engine's stack. */
let nesting = 0;

/** Says that a function is compiled to be called from `protectedSite`. Any other might pass that site on. */
export function offer(callee: LuaValue): LuaValue {
  offered = callee;
  return callee;
}

export function succeeded(results: Results): Results {
  return isList(results) ? [true, ...results] : [true, results];
}

export function hasFailed(results: unknown): results is Failure {
  return results instanceof Failure;
}

function outcomeOf(results: Results): Results {
  return hasFailed(results) ? [false, results.value] : succeeded(results);
}

function* awaitOutcome(outer: Handler | undefined): Frame {
  try {
    return outcomeOf(yield nativeSite);
  } catch (thrown) {
    return [false, toFailure(thrown).value];
  } finally {
    current.handler = outer;
  }
}

/** Gives `true` and the results, or `false` and the error. */
export function protectedCall(
  site: Site,
  callee: LuaValue,
  values: readonly LuaValue[],
  handler: Handler | undefined,
): Results {
  const from =
    callee === offered && callee !== undefined && handler === undefined ? protectedSite : nativeSite;
  offered = undefined;
  const outer = current.handler;
  current.handler = handler;
  let results: Results;
  try {
    if (++nesting > deepestNesting && !(uses.luajit && current.state.version === "jit"))
      raise("C stack overflow");
    results = callBackYielding(site, callee, values, from);
    return uses.yielding && results === suspended ? enter(awaitOutcome(outer)) : outcomeOf(results);
  } catch (thrown) {
    return [false, toFailure(thrown).value];
  } finally {
    nesting--;
    if (!uses.yielding || results !== suspended) current.handler = outer;
  }
}
