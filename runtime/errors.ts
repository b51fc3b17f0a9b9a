// Raising and catching Lua errors.

import { nativeSite, type Site, where } from "./sites.ts";
import { current } from "./state.ts";
import type { LuaValue } from "./values.ts";

/** What a Lua error is while it unwinds. It is no `Error`, because capturing a stack is most of the cost. */
export class Failure {
  value: LuaValue;
  /** The engine's own error, when a stack overflow or a failed allocation is the cause. */
  cause: Error | undefined;

  constructor(value: LuaValue, cause?: Error) {
    this.value = value;
    this.cause = cause;
  }
}

export function raise(value: LuaValue, site: Site = nativeSite): never {
  const failure = new Failure(value);
  current.handler?.(failure, site);
  throw failure;
}

/** Raises a message with the site's position in front. */
export function fail(site: Site, message: string): never {
  return raise(where(site) + message, site);
}

/**
 * The Lua error that a caught exception stands for. Anything else, such as a request to exit, is thrown
 * again: no Lua code may catch it.
 */
export function toFailure(thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  // Firefox reports a stack overflow as an InternalError.
  if (!(thrown instanceof RangeError || (thrown instanceof Error && thrown.name === "InternalError")))
    throw thrown;
  const overflow = /stack|recursion/.test(thrown.message);
  const failure = new Failure(overflow ? "stack overflow" : "not enough memory", thrown);
  if (overflow) current.handler?.(failure, nativeSite);
  return failure;
}
