// What stops an embedded state that has reached one of its limits.

import { LuaError } from "../interop/lua-error.ts";

export type Limit = "steps" | "milliseconds" | "bytes";

/** No Lua error: `pcall`, `xpcall`, `coroutine.resume` and `__close` all let it pass. */
export class LimitError extends LuaError {
  /** The option of `createLua` that was exceeded. */
  declare readonly limit: Limit;

  constructor(limit: Limit, amount: number, position = "") {
    super(`${position}the Lua code used up its budget of ${amount} ${limit}`);
    this.name = "LimitError";
    this.limit = limit;
  }
}

export class StepLimitError extends LimitError {
  constructor(steps: number, position?: string) {
    super("steps", steps, position);
    this.name = "StepLimitError";
  }
}
