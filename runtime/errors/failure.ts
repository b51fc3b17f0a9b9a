// A Lua error in flight.

import type { Site } from "../calls/sites.ts";
import type { LuaValue } from "../values/values.ts";

/** What a Lua error is while it unwinds. It is no `Error`, because capturing a stack is most of the cost. */
export class Failure {
  value: LuaValue;
  /** The engine's own error, when a stack overflow or a failed allocation is the cause. */
  cause: Error | undefined;
  /** Holds the engine's stack where it was raised, if it was bound for JavaScript. */
  declare trace?: Error;
  /** What JavaScript threw, if it began there. */
  declare exception?: unknown;
  /** For an error that ends a coroutine: the values that it leaves for `coroutine.close`, innermost first. */
  declare unclosed?: LuaValue[];

  constructor(value: LuaValue, cause?: Error) {
    this.value = value;
    this.cause = cause;
  }
}

/** Sees an error where it is raised, before the stack unwinds, and may replace its value. */
export interface Handler {
  (failure: Failure, site: Site): void;
  /** Whether no Lua code will catch the errors that it sees. Only the alarm asks. */
  escapes?: boolean;
}

/** Stops a debugger at an error: see src/debugging/alarm.ts. */
export interface Alarm {
  note(failure: Failure): void;
  take(hasFailed: boolean): (() => void) | undefined;
  rethrow(error: unknown): void;
}
