// Lets `error(message, 2)` and its like see the caller's caller without reading the engine's stack.

import type { LuaFunction, LuaValue } from "../values/values.ts";
import { callable } from "./calls.ts";
import type { Site } from "./sites.ts";

interface Caller {
  /** The site of the call that is being made. */
  site: Site;
  /** The site from which the calling function was itself called. */
  outerSite: Site;
  /** One level further out, which only an argument checker knows. */
  furtherSite: Site | undefined;
  /** The calling function, for `getinfo` and in the dialects in which each function has an environment. */
  closure: LuaFunction | undefined;
}

let latest: Caller | undefined;

/** Compiled code calls functions that take a level through this: `$withCaller($, error)(site, message, 2)`. */
export function withCaller(
  outerSite: Site,
  callee: LuaValue,
  closure?: LuaFunction,
  furtherSite?: Site,
): LuaFunction {
  return (site, ...values) => {
    latest = { site, outerSite, furtherSite, closure };
    try {
      return callable(callee)(site, ...values);
    } finally {
      latest = undefined;
    }
  };
}

/** What is known of the function that called a library function from this site. */
export function callerAt(site: Site): Caller | undefined {
  return latest?.site === site ? latest : undefined;
}
