// What each part of the boundary may ask of a state's side of it. state-bridge.ts provides it.

import type { Site } from "../calls/sites.ts";
import type { Failure } from "../errors/failure.ts";
import type { State } from "../state.ts";
import type { Table } from "../tables/table.ts";
import type { LuaFunction, LuaValue } from "../values/values.ts";

/** An error that has ended a coroutine. */
export interface Escape {
  failure: Failure;
  /** Where the frames waited that were not on the engine's stack, outermost first. */
  waiting: Site[];
  depth: number;
  /** The error in a deeper coroutine that this one repeats. */
  origin: Escape | undefined;
}

export interface Bridge {
  readonly state: State;
  /** The counterparts of the functions, handles and objects that have crossed. */
  readonly hostValues: WeakMap<object, object>;
  readonly luaValues: WeakMap<object, LuaValue>;
  /** The Lua value of each exception that has crossed. */
  readonly exceptions: WeakMap<object, LuaValue>;
  objectMetatable?: Table;
  /** The last exception to leave Lua that was no Lua error, such as a request to exit. Lua never catches it. */
  signal?: unknown;
  /** The `js` module sets this, so that a program without it carries no code for waiting. */
  startTask?: (
    bridge: Bridge,
    callee: LuaFunction,
    values: readonly LuaValue[],
  ) => readonly LuaValue[] | Promise<readonly LuaValue[]>;
  /** Likewise for the stacks of errors in coroutines and loaded chunks. */
  completeTrace?: (failure: Failure) => string;
  lastEscape?: Escape;

  toHost(value: LuaValue): unknown;
  toLua(value: unknown): LuaValue;
  /** Converts in place. An object that appears twice becomes one table. */
  toLuaList(values: unknown[]): LuaValue[];
  /** Stands for the object itself, even for plain data. */
  reference(object: object): LuaValue;
  toLuaError(exception: unknown): LuaValue;
  /** Enters Lua. An error leaves as an exception. */
  run<Result>(action: () => Result): Result;
  /** Gives the first result, converted. */
  call(callee: LuaValue, values: LuaValue[]): unknown;
}
