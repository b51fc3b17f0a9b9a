// What each part of the boundary may ask of a state's side of it. state-bridge.ts provides it.

import type { Site } from "../calls/sites.ts";
import type { Failure } from "../errors/failure.ts";
import type { Allowance } from "../limits/budget.ts";
import type { State } from "../state.ts";
import type { index, setIndex } from "../tables/indexing.ts";
import type { metamethod } from "../tables/metatables.ts";
import type { Table } from "../tables/table.ts";
import type { LuaFunction, LuaValue, Results } from "../values/values.ts";

/** An error that has ended a coroutine. */
export interface Escape {
  failure: Failure;
  /** Where the frames waited that were not on the engine's stack, outermost first. */
  waiting: Site[];
  depth: number;
  /** The error in a deeper coroutine that this one repeats. */
  origin: Escape | undefined;
}

/** Converts the arguments and the results of a function. One with declared shapes has its own: see shapes.ts. */
export interface Converter {
  /** Converts in place. An object that appears twice becomes one table. */
  toLuaList(values: unknown[]): LuaValue[];
  toHostList(values: readonly LuaValue[]): unknown[];
}

export interface Bridge extends Converter {
  readonly state: State;
  /** The Lua value of each function, handle and object that has crossed. */
  readonly luaValues: WeakMap<object, LuaValue>;
  /** The Lua value of each exception that has crossed. */
  readonly exceptions: WeakMap<object, LuaValue>;
  /** For `ops` in another copy of the runtime, whose own functions do not know these values. */
  readonly access: { index: typeof index; setIndex: typeof setIndex; metamethod: typeof metamethod };
  /** `objects: "live"` */
  sharesObjects: boolean;
  objectMetatable?: Table;
  errorMetatable?: Table;
  /** The last exception to leave Lua that was no Lua error, such as a request to exit. Lua never catches it. */
  signal?: unknown;
  /** The libraries that can wait set this, so that a program without them carries no code for waiting. */
  startTask?: (
    bridge: Bridge,
    callee: LuaFunction,
    values: readonly LuaValue[],
  ) => readonly LuaValue[] | Promise<readonly LuaValue[]>;
  asyncLoop?: (bridge: Bridge, site: Site, iterable: AsyncIterable<unknown>) => readonly LuaValue[];
  /** Likewise for the stacks of errors in coroutines and loaded chunks. */
  completeTrace?: (failure: Failure) => string;
  locateFrames?: (stack: string) => string;
  lastEscape?: Escape;

  toHost(value: LuaValue): unknown;
  toLua(value: unknown): LuaValue;
  /** What a JavaScript function has returned, which may be `multiple`. */
  toResults(value: unknown, converter?: Converter): Results;
  /** What is nested in a live table, and so is live itself. */
  toLive(value: unknown): LuaValue;
  /** What is in a field of userdata: plain data is live, and all else crosses as usual. */
  toField(value: unknown): LuaValue;
  /** The live table of an object. */
  share(object: object): Table;
  /** Stands for the object itself, even for plain data. */
  reference(object: object): LuaValue;
  toLuaError(exception: unknown): LuaValue;
  /** Enters Lua. An error leaves as an exception. A call that has waited brings what it has left of its limits. */
  run<Result>(action: () => Result, allowance?: Allowance): Result;
  /** Gives the first result, converted. */
  call(callee: LuaValue, values: LuaValue[]): unknown;
}
