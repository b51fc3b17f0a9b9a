// The JavaScript boundary, as modules and hosts use it.

import type { State } from "../state.ts";
import type { LuaValue } from "../values/values.ts";
import { bridgeOf } from "./state-bridge.ts";

export { LimitError } from "../limits/limit-error.ts";
export type { ExportedFunction } from "./functions.ts";
export { LuaError } from "./lua-error.ts";
export { live, multiple } from "./markers.ts";
export { ops } from "./ops.ts";
export { asObject, toJS } from "./plain-data.ts";
export { toBytes } from "./text.ts";

/** A step for a module that was compiled with `objects: "live"`. */
export function shareObjects(state: State): void {
  bridgeOf(state).sharesObjects = true;
}

/** From Lua to JavaScript. */
export function exportValue(state: State, value: LuaValue): unknown {
  return bridgeOf(state).toHost(value);
}

/** From JavaScript to Lua. */
export function importValue(state: State, value: unknown): LuaValue {
  return bridgeOf(state).toLua(value);
}

/** Runs Lua code on behalf of JavaScript. A Lua error comes out as a `LuaError`. */
export function runInState<Result>(state: State, action: () => Result): Result {
  return bridgeOf(state).run(action);
}
