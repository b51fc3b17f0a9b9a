// How Lua values are represented in JavaScript. Each value has exactly one form.

import type { Site } from "../calls/sites.ts";
import type { HashPart } from "../tables/hash-part.ts";

/**
 * From 5.3 on, a `number` that is a safe integer is a Lua integer and any other `number` is a float.
 * A `bigint` is an integer past 2^53, and a `Float` is a float with a safe whole value.
 * Before 5.3 every number is a `number`.
 */
export type LuaNumber = number | bigint | Float;
export type LuaInteger = number | bigint;

/** `undefined` is nil. A string holds one byte per code unit. */
export type LuaValue =
  undefined | boolean | string | LuaNumber | TableLayout | LuaFunction | Userdata | LuaThread;

/** One value bare, or any number of them in an array that nobody may change afterwards. */
export type Results = LuaValue | readonly LuaValue[];

export type LuaFunction = (site: Site, ...values: LuaValue[]) => Results;

export const none: readonly LuaValue[] = [];

export const isList = Array.isArray as (results: unknown) => results is readonly LuaValue[];

export function first(results: Results): LuaValue {
  // Unlike an index, `at` does not make the engine convert each array to the most general kind that it has seen here.
  return isList(results) ? results.at(0) : results;
}

export function all(results: Results): readonly LuaValue[] {
  return isList(results) ? results : [results];
}

export function truthy(value: LuaValue): boolean {
  return value !== undefined && value !== false;
}

/** A float that would be taken for an integer if it were a bare number: `2.0`, `-0.0`. */
export class Float {
  declare readonly λfloat: number;

  constructor(value: number) {
    this.λfloat = value;
  }

  /** Lets `Number()` and a loop's `<=` treat all three forms of number alike. */
  valueOf(): number {
    return this.λfloat;
  }
}

/** Files, proxies and JavaScript objects extend this. */
export class Userdata {
  metatable: TableLayout | undefined;
  userValues: LuaValue[] = [];

  constructor(metatable?: TableLayout) {
    this.metatable = metatable;
  }
}

export function isNumber(value: unknown): value is LuaNumber {
  return typeof value === "number" || value instanceof Float || typeof value === "bigint";
}

/** Every value of this type is a `Coroutine`: see coroutine.ts. */
export interface LuaThread {
  status: Status;
}

export type Status = "suspended" | "running" | "normal" | "dead";

/** What every table has besides its string keys: see table.ts. */
export interface TableLayout {
  /** Inherited by every table and absent from any other value: the guard of each inline field access. */
  readonly λtable: true;
  /** Key `k` is at index `k`, so slot 0 always exists and holds key 0. Holes are `undefined`. */
  λarray: LuaValue[];
  λmeta: TableLayout | undefined;
  /** Every other key. Until it is needed, only its notes are here. */
  λhash: HashPart<LuaValue> | number;
}
