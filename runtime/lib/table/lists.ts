// How the table functions reach a list: directly in its array where they can, else as the dialect prescribes.

import { nativeSite } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { hostList } from "../../interop/host-iteration.ts";
import { add, toNumber } from "../../operators/arithmetic.ts";
import { current } from "../../state.ts";
import { foreignContentsOf } from "../../tables/foreign.ts";
import { index, length, setIndex } from "../../tables/indexing.ts";
import { metamethod } from "../../tables/metatables.ts";
import { rawGet, rawLength, rawSet } from "../../tables/raw-access.ts";
import { fieldsOf, isTable, type Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import { exactInteger } from "../../values/numbers.ts";
import type { LuaInteger, LuaValue } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";

/** The array of a table whose length and stores are raw, and whose length is that of its array. */
export function plainArrayOf(value: LuaValue): LuaValue[] | undefined {
  if (!isTable(value)) return undefined;
  const { λarray: array, λmeta: metatable } = value;
  if (metatable !== undefined && (fieldsOf(metatable).__len ?? fieldsOf(metatable).__newindex) !== undefined)
    return undefined;
  if (array.length === 1) return foreignContentsOf(value) === undefined ? array : undefined;
  // Asking for the length drops the nils at the end, unless there are holes.
  return array[array.length - 1] !== undefined || rawLength(value) === array.length - 1 ? array : undefined;
}

export function isPlainList(value: LuaValue): value is Table {
  return plainArrayOf(value) !== undefined;
}

/** Whether the keys of a plain list from `from` to `to` are all in its array, with no hole that `__index` fills. */
export function isPlainRange(list: Table, from: number, to: number): boolean {
  const array = list.λarray;
  if (from < 1 || to >= array.length) return false;
  if (list.λmeta === undefined) return true;
  for (let position = from; position <= to; position++) if (array[position] === undefined) return false;
  return true;
}

/** From 5.3 on, anything with these metamethods will do for a table. */
export function listAt(args: Arguments, position: number, ...events: string[]): LuaValue {
  const value = args.get(position);
  if (isTable(value)) return value;
  const items = hostList(value);
  if (items) return items;
  const behavesAsTable =
    current.state.hasIntegers && events.every((event) => metamethod(value, event) !== undefined);
  return behavesAsTable ? value : args.table(position);
}

/** The length of the first argument. */
export function lengthOf(args: Arguments): LuaInteger {
  const size = toNumber(length(nativeSite, args.get(1)));
  if (!uses.olderDialects || current.state.hasIntegers) {
    const exact = size === undefined ? undefined : exactInteger(size);
    return exact ?? fail(args.site, "object length is not an integer");
  }
  return size === undefined ? fail(args.site, "object length is not a number") : (size as number) | 0;
}

/** Before 5.3 a position is a C `int`. */
export function positionAt(args: Arguments, position: number, fallback?: LuaInteger): LuaInteger {
  const value = args.integer(position, fallback);
  return !uses.olderDialects || current.state.hasIntegers ? value : (value as number) | 0;
}

export function read(list: LuaValue, position: LuaInteger): LuaValue {
  if (uses.limits) current.state.budget?.spend(1);
  return !uses.olderDialects || current.state.hasIntegers
    ? index(nativeSite, list, position)
    : rawGet(list as Table, position);
}

export function write(list: LuaValue, position: LuaInteger, value: LuaValue): void {
  if (!uses.olderDialects || current.state.hasIntegers) setIndex(nativeSite, list, position, value);
  else rawSet(list as Table, position, value);
}

/** Wraps around like any Lua integer. */
export function plus(position: LuaInteger, distance: LuaInteger): LuaInteger {
  return add(nativeSite, position, distance) as LuaInteger;
}
