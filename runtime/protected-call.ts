// The core of `pcall` and `xpcall`, across yields too.

import { callBackYielding } from "./calls.ts";
import { toFailure } from "./errors.ts";
import type { Handler } from "./failure.ts";
import { nativeSite, type Site } from "./sites.ts";
import { current } from "./state.ts";
import { enter, type Frame, suspended } from "./suspension.ts";
import * as uses from "./uses.ts";
import { isList, type LuaValue, type Results } from "./values.ts";

export function succeeded(results: Results): Results {
  return isList(results) ? [true, ...results] : [true, results];
}

function* awaitOutcome(outer: Handler | undefined): Frame {
  try {
    return succeeded(yield nativeSite);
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
  const outer = current.handler;
  current.handler = handler;
  let results: Results;
  try {
    results = callBackYielding(site, callee, values);
    return uses.yielding && results === suspended ? enter(awaitOutcome(outer)) : succeeded(results);
  } catch (thrown) {
    return [false, toFailure(thrown).value];
  } finally {
    if (results !== suspended) current.handler = outer;
  }
}
