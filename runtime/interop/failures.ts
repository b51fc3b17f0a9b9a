// Errors that cross the boundary, in either direction.

import { callBack } from "../calls/calls.ts";
import type { Site } from "../calls/sites.ts";
import { errorWithStack } from "../engine/call-stack.ts";
import { toFailure } from "../errors/errors.ts";
import { Failure } from "../errors/failure.ts";
import { current } from "../state.ts";
import { metamethod } from "../tables/metatables.ts";
import { typeName } from "../values/type-name.ts";
import { first, isNumber, type LuaValue, Userdata } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { LuaError } from "./lua-error.ts";

export const deepestTrace = 100;

/** The handler in force when no `pcall` stands between an error and JavaScript. */
export function captureTrace(failure: Failure): void {
  failure.trace ??= failure.cause ?? errorWithStack(deepestTrace);
}

/** The frames from the first that is known to be Lua's, or else all of them. */
export function engineStack(trace: Error | undefined): string {
  return trace?.stack?.replace(/^(.*\n)*?(?=.*(\.lua|\blua):\d)|^\w*Error.*\n/, "") ?? "";
}

function messageOf(bridge: Bridge, value: LuaValue): string {
  if (typeof value === "string" || isNumber(value)) return `${bridge.toHost(value)}`;
  const describe = metamethod(value, "__tostring");
  const message = describe
    ? bridge.toHost(first(callBack(describe, value)))
    : (bridge.toHost(value) as { message?: unknown } | undefined)?.message;
  return typeof message === "string" ? message : `(error object is a ${typeName(value)} value)`;
}

/** What JavaScript is to catch. An exception that came from JavaScript is itself again. */
export function toException(bridge: Bridge, thrown: unknown): unknown {
  bridge.signal = thrown;
  const failure = toFailure(thrown);
  const { value, exception } = failure;
  bridge.signal = undefined;
  if (exception !== undefined) return exception;
  const converted = bridge.toHost(value);
  if (converted instanceof Error || (value instanceof Userdata && bridge.exceptions.has(converted as object)))
    return converted;
  let message = "error in error handling";
  try {
    message = messageOf(bridge, value);
  } catch {
    // The first error matters more than a second one from its `__tostring`.
  }
  const error = new LuaError(message, converted);
  error.stack = `${error}\n${bridge.completeTrace?.(failure) ?? engineStack(failure.trace)}`;
  bridge.exceptions.set(error, value);
  return error;
}

/** Raises in Lua what JavaScript threw. A Lua error that has only passed through JavaScript is itself again. */
export function raiseException(bridge: Bridge, site: Site, exception: unknown): never {
  if (exception !== undefined && exception === bridge.signal) throw exception;
  const failure = new Failure(bridge.toLuaError(exception));
  const { value } = failure;
  current.handler?.(failure, site);
  if (failure.value === value) failure.exception = exception;
  throw failure;
}

export function callHost<Result>(bridge: Bridge, site: Site, action: () => Result): Result {
  try {
    return action();
  } catch (exception) {
    return raiseException(bridge, site, exception);
  }
}
