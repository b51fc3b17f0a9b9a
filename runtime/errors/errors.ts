// Raising and catching Lua errors.

import { nativeSite, type Site, tailCountMask, where } from "../calls/sites.ts";
import { isStackOverflow, isTooLarge } from "../engine/exhaustion.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import type { LuaValue } from "../values/values.ts";
import { Failure } from "./failure.ts";

/**
 * An error that its handler has seen, for the caller to throw. A frequent error is thrown as far out as it can be:
 * each frame that it passes costs time, and the engine never optimizes a function that never returns.
 */
export function raised(value: LuaValue, site: Site): Failure {
  const failure = new Failure(value);
  if (uses.debugging) current.alarm?.note(failure);
  current.handler?.(failure, site);
  if (uses.lua55 && current.state.edition >= 5.5) failure.value ??= "<no error object>";
  return failure;
}

export function raise(value: LuaValue, site: Site = nativeSite): never {
  throw raised(value, site);
}

/** In LuaJIT a library function takes the place of a function that tail calls it, so that one's caller is blamed. */
export function blamedSite(site: Site): Site {
  if (!uses.luajit || current.state.version !== "jit" || (site & tailCountMask) === 0) return site;
  const replaced = current.state.stacks?.levelAt({ site, coroutine: current.coroutine }, 1, true);
  return typeof replaced === "object" ? (replaced.calledFrom ?? nativeSite) : site;
}

/** Raises a message with the site's position in front. */
export function fail(site: Site, message: string): never {
  throw raised(where(blamedSite(site)) + message, site);
}

/**
 * The Lua error that a caught exception stands for. Anything else, such as a request to exit, is thrown
 * again: no Lua code may catch it.
 */
export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  if (!(thrown instanceof Error)) throw thrown;
  if (!isStackOverflow(thrown)) {
    if (isTooLarge(thrown)) return new Failure("not enough memory", thrown);
    throw thrown;
  }
  const site = current.state.stacks?.recordOverflow(thrown) ?? nativeSite;
  const failure = new Failure(`${where(site)}stack overflow`, thrown);
  current.handler?.(failure, site);
  return failure;
}
