// The step budget of an embedded state. Only code that was compiled for such a state counts its steps.

import { LuaError } from "../interop/lua-error.ts";

/** No Lua error: `pcall`, `xpcall`, `coroutine.resume` and `__close` all let it pass. */
export class StepLimitError extends LuaError {
  constructor(limit: number) {
    super(`the Lua code used up its budget of ${limit} steps`);
    this.name = "StepLimitError";
  }
}

export class Budget {
  private readonly limit: number;
  private remaining: number;
  /** How many calls from JavaScript are in progress. They share the outermost one's steps. */
  private depth = 0;

  constructor(limit: number) {
    this.limit = limit;
    this.remaining = limit;
  }

  spend(steps: number): void {
    this.remaining -= steps;
    if (this.remaining < 0) throw new StepLimitError(this.limit);
  }

  /** Surrounds each call from JavaScript. It fails even if a JavaScript function has caught the stop. */
  meter<Result>(action: () => Result): Result {
    if (this.depth++ === 0) this.remaining = this.limit;
    try {
      const result = action();
      this.spend(0);
      return result;
    } finally {
      this.depth--;
    }
  }
}
