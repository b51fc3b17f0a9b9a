// Makes "pause on uncaught exceptions" stop on the Lua line that failed.
//
// An error is thrown by the runtime and caught at the boundary, so the engine would stop in neither the right place
// nor the right frame. It does stop wherever a promise is rejected, whatever would catch an exception there. So as an
// error leaves its statement, the Lua frame itself calls the engine's `reject` for a promise of ours. The call is
// the `return` of an iterator, which adds no pause and no branch: see runtime/debugging/functions.ts.

import { summary } from "../../runtime/debugging/display.ts";
import type { Alarm, Failure } from "../../runtime/errors/failure.ts";
import { HostObject } from "../../runtime/interop/host-object.ts";
import { LuaError } from "../../runtime/interop/lua-error.ts";
import { decodeText } from "../../runtime/interop/text.ts";
import { current } from "../../runtime/state.ts";
import type { LuaValue } from "../../runtime/values/values.ts";

const ignore = () => {};

/** Holds an exception that the engine believes to have been caught, and throws it on when it is resumed. */
function* holding(error: unknown): Generator<void> {
  try {
    throw error;
  } finally {
    yield;
  }
}

/** `coroutine.wrap` raises its coroutine's error again, with a position in front. */
function isRepeat(value: LuaValue, earlier: LuaValue): boolean {
  return (
    value === earlier || (typeof value === "string" && typeof earlier === "string" && value.endsWith(earlier))
  );
}

export class RejectingAlarm implements Alarm {
  /** The error that has been raised, and has yet to leave its statement. */
  private raised: { value: LuaValue; escapes: boolean } | undefined;
  /** The one that has sounded, and is on its way out of Lua. */
  private escaping: { value: LuaValue } | undefined;

  note({ value }: Failure): void {
    const isNew = !this.escaping || !isRepeat(value, this.escaping.value);
    this.raised = isNew ? { value, escapes: current.handler?.escapes === true } : undefined;
  }

  /** At the end of every statement. Gives the function to call, if it has failed. */
  take(hasFailed: boolean): (() => void) | undefined {
    const { raised } = this;
    this.raised = undefined;
    if (!hasFailed || raised === undefined) return undefined;
    let reject: (reason: unknown) => void = ignore;
    const promise = new Promise((_, given) => {
      reject = given;
    });
    if (raised.escapes) this.escaping = raised;
    // A handler that comes a moment late counts for nothing with the debugger, and still keeps the host quiet.
    const handle = () => promise.catch(ignore);
    if (raised.escapes) Promise.resolve().then(handle);
    else handle();
    const { value } = raised;
    const known = value instanceof HostObject ? value.λobject : undefined;
    return reject.bind(
      undefined,
      known ?? new LuaError(typeof value === "string" ? decodeText(value) : summary(value)),
    );
  }

  /** Throws an error that has sounded and has reached JavaScript, without a second pause for it. */
  rethrow(error: unknown): void {
    if (this.escaping === undefined) return;
    this.escaping = undefined;
    const held = holding(error);
    try {
      held.next();
    } catch {
      // Nothing arrives here. The engine only has to see a `catch` while the error is thrown.
    }
    held.next();
  }
}
