// Errors that cross the boundary, in either direction.

import { callBack } from "../calls/calls.ts";
import { nativeSite, type Site, where } from "../calls/sites.ts";
import { errorWithStack } from "../engine/call-stack.ts";
import { toFailure } from "../errors/errors.ts";
import { Failure } from "../errors/failure.ts";
import { current } from "../state.ts";
import { metamethod } from "../tables/metatables.ts";
import { Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { typeName } from "../values/type-name.ts";
import { first, isNumber, type LuaValue, Userdata } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { inherited } from "./inheritance.ts";
import { LuaError } from "./lua-error.ts";
import { decodeText } from "./text.ts";

export const deepestTrace = 100;

/** An error on its way to JavaScript, with where it was last raised. */
type Traced = Failure & { site?: Site };

/** The handler in force when no `pcall` stands between an error and JavaScript. */
export function captureTrace(failure: Traced, site?: Site): void {
  failure.site ??= site;
  failure.trace ??= failure.cause ?? errorWithStack(deepestTrace);
}

/** The frames from the first that is known to be Lua's, or else all of them. */
export function engineStack(trace: Error | undefined): string {
  return trace?.stack?.replace(/^(.*\n)*?(?=.*(\.lua|\blua):\d)|^\w*Error.*\n/, "") ?? "";
}

/** Makes sure that the stack of an error from JavaScript names the Lua line that led to it. */
export function nameSite(bridge: Bridge, error: unknown, site: Site): void {
  const given = (error as Partial<Error> | undefined)?.stack;
  if (typeof given !== "string") return;
  const stack = bridge.locateFrames?.(given) ?? given;
  const place = decodeText(where(site).slice(0, -2));
  Reflect.set(error as Error, "stack", stack.includes(place) ? stack : `${stack}\n    at ${place}`);
}

/** A table's `__index` is never asked: it may be strict, or run for ever. */
function messageOf(bridge: Bridge, value: LuaValue): string {
  if (typeof value === "string" || isNumber(value)) return `${bridge.toHost(value)}`;
  const describe = metamethod(value, "__tostring");
  const message = describe
    ? first(callBack(describe, value))
    : value instanceof Table && inherited(value, "message");
  return typeof message === "string" ? decodeText(message) : `(error object is a ${typeName(value)} value)`;
}

/** What JavaScript is to catch. An exception that came from JavaScript is itself again. */
export function toException(bridge: Bridge, thrown: unknown): unknown {
  if (uses.limits) bridge.state.budget?.spend(0);
  bridge.signal = thrown;
  const failure = toFailure(thrown);
  const { value, exception } = failure;
  bridge.signal = undefined;
  const converted = exception === undefined ? bridge.toHost(value) : exception;
  const hasCrossed = value instanceof Userdata && bridge.exceptions.has(converted as object);
  if (exception !== undefined || hasCrossed || converted instanceof Error) {
    const thrownAt = (value as Thrown | undefined)?.λsite ?? nativeSite;
    nameSite(bridge, converted, where(thrownAt) ? thrownAt : ((failure as Traced).site ?? nativeSite));
    return converted;
  }
  let message = "error in error handling";
  try {
    message = messageOf(bridge, value);
  } catch {
    // The first error matters more than a second one from its `__tostring`, but less than a limit.
    if (uses.limits) bridge.state.budget?.spend(0);
  }
  const error = new LuaError(message, converted);
  error.stack = `${error}\n${bridge.completeTrace?.(failure) ?? engineStack(failure.trace)}`;
  // In debug mode every function is a generator, whose `next` would show as a second frame.
  if (uses.debugging && current.alarm)
    error.stack = error.stack.replace(/(\.lua\b.*\n).*\.next \(<anonymous>\)\n/g, "$1");
  bridge.exceptions.set(error, value);
  return error;
}

/** The Lua value of an error from JavaScript. */
type Thrown = { λsite?: Site };

/** Raises in Lua what JavaScript threw. A Lua error that has only passed through JavaScript is itself again. */
export function raiseException(bridge: Bridge, site: Site, exception: unknown): never {
  if (uses.limits) bridge.state.budget?.passOn(exception);
  if (exception !== undefined && exception === bridge.signal) throw exception;
  const failure = new Failure(bridge.toLuaError(exception));
  const { value } = failure;
  if (value instanceof Userdata && "λsite" in value) value.λsite = site;
  if (uses.debugging) current.alarm?.note(failure);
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
