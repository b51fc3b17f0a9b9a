// How Lua values are represented in JavaScript. Each value has exactly one form.

import type { Coroutine } from "./coroutine.ts";
import type { Site } from "./sites.ts";
import { Table } from "./table.ts";

/**
 * From 5.3 on, a `number` that is a safe integer is a Lua integer and any other `number` is a float.
 * A `bigint` is an integer past 2^53, and a `Float` is a float with a safe whole value.
 * Before 5.3 every number is a `number`.
 */
export type LuaNumber = number | bigint | Float;
export type LuaInteger = number | bigint;

/** `undefined` is nil. A string holds one byte per code unit. */
export type LuaValue = undefined | boolean | string | LuaNumber | Table | LuaFunction | Userdata | Coroutine;

/** One value bare, or any number of them in an array that nobody may change afterwards. */
export type Results = LuaValue | readonly LuaValue[];

export type LuaFunction = (site: Site, ...values: LuaValue[]) => Results;

export const none: readonly LuaValue[] = [];

export const isList = Array.isArray as (results: unknown) => results is readonly LuaValue[];

export function first(results: Results): LuaValue {
  return isList(results) ? results[0] : results;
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
  metatable: Table | undefined;
  userValues: LuaValue[] = [];

  constructor(metatable?: Table) {
    this.metatable = metatable;
  }
}

export type TypeName = "nil" | "boolean" | "number" | "string" | "table" | "function" | "userdata" | "thread";

export function typeName(value: LuaValue): TypeName {
  if (typeof value === "string") return "string";
  if (typeof value === "number") return "number";
  if (value === undefined) return "nil";
  if (typeof value === "function") return "function";
  if (typeof value === "boolean") return "boolean";
  if (value instanceof Table) return "table";
  if (isNumber(value)) return "number";
  return value instanceof Userdata ? "userdata" : "thread";
}

export function isNumber(value: unknown): value is LuaNumber {
  return typeof value === "number" || value instanceof Float || typeof value === "bigint";
}
