// Reads, writes and the length of a table, without metamethods.

import { current } from "../state.ts";
import * as uses from "../uses.ts";
import { floatToInteger } from "../values/numbers.ts";
import type { HashPart } from "../values/values.ts";
import { Float, type LuaValue } from "../values/values.ts";
import { fieldsOf, hashPartOf, noArray, type Table } from "./table.ts";

export function normalizeKey(key: LuaValue): LuaValue {
  if (typeof key === "object") return key instanceof Float ? key.λfloat + 0 : key;
  if (typeof key === "number" && Math.abs(key) > Number.MAX_SAFE_INTEGER && current.state.hasIntegers) {
    return floatToInteger(key) ?? key;
  }
  return key;
}

function isIndex(key: LuaValue): key is number {
  return typeof key === "number" && key >>> 0 === key;
}

export function rawGet(table: Table, key: LuaValue): LuaValue {
  if (typeof key === "string") return fieldsOf(table)[key];
  const normal = normalizeKey(key);
  if (isIndex(normal)) {
    const array = table.λarray;
    if (normal < array.length && array !== noArray) return array[normal];
  }
  return table.λhash?.entries?.get(normal);
}

/** The key must be neither nil nor NaN. */
export function rawSet(table: Table, key: LuaValue, value: LuaValue): void {
  if (typeof key === "string") {
    if (value !== undefined) fieldsOf(table)[key] = value;
    else removeField(table, key);
    return;
  }
  const normal = normalizeKey(key);
  if (isIndex(normal)) setIndexed(table, normal, value);
  else setEntry(table, normal, value);
}

function removeField(table: Table, key: string): void {
  if (fieldsOf(table)[key] === undefined) return;
  // A dictionary whose keys come and go would grow for ever if they were only set to `undefined`.
  delete fieldsOf(table)[key];
  hashPartOf(table).hasRemovals = true;
}

function setEntry(table: Table, key: LuaValue, value: LuaValue): void {
  if (value !== undefined) {
    const hash = hashPartOf(table);
    hash.entries ??= new Map();
    hash.entries.set(key, value);
    return;
  }
  const hash = table.λhash;
  if (!hash?.entries?.delete(key) || !uses.next) return;
  hash.hasRemovals = true;
  const head = hash.headCursor;
  if (head === undefined || head.key !== key) return;
  head.key = undefined;
  head.removedKey = typeof key === "number" ? key : undefined;
}

function ownArray(table: Table): LuaValue[] {
  if (table.λarray === noArray) table.λarray = [undefined];
  return table.λarray;
}

function setIndexed(table: Table, index: number, value: LuaValue): void {
  const array = table.λarray;
  if (index < array.length && array !== noArray) {
    array[index] = value;
  } else if (value === undefined) {
    setEntry(table, index, value);
  } else if (index === 0) {
    ownArray(table)[0] = value;
  } else if (index === array.length) {
    append(table, array, value);
  } else {
    setEntry(table, index, value);
    const hash = hashPartOf(table);
    if ((hash.entries as Map<LuaValue, LuaValue>).size > hash.capacity) rehash(table, hash);
  }
}

/** Whether a number that the table lacks can be stored straight into its array: in a hole, or at the end. */
export function hasRoom(table: Table, key: number, value: LuaValue): boolean {
  const array = table.λarray;
  const metatable = table.λmeta;
  if (array === noArray || (metatable !== undefined && fieldsOf(metatable).__newindex !== undefined))
    return false;
  if (key !== array.length) return key < array.length && key >>> 0 === key;
  // Now and then `append` has to look at the array.
  return (
    value !== undefined &&
    (key & 1023) !== 1023 &&
    (table.λhash === undefined || table.λhash.entries === undefined)
  );
}

/** Stores a value that is not nil just past the end of the array. */
function append(table: Table, array: LuaValue[], value: LuaValue): void {
  if (array === noArray) table.λarray = [undefined, value];
  else array.push(value);
  const entries = table.λhash?.entries;
  if (entries !== undefined && entries.size > 0) adoptSuccessors(table, entries);
  const length = array.length;
  if (length >= 1024 && (length & (length - 1)) === 0 && array[length >> 1] === undefined)
    shedSparseArray(table);
}

/** Keeps the invariant that the key just past the array is not in the hash part. */
function adoptSuccessors(table: Table, entries: Map<LuaValue, LuaValue>): void {
  const array = table.λarray;
  for (let value = entries.get(array.length); value !== undefined; value = entries.get(array.length)) {
    setEntry(table, array.length, undefined);
    array.push(value);
  }
}

/** A queue leaves ever more holes behind it. Once they outnumber its values by far, it becomes a map. */
function shedSparseArray(table: Table): void {
  const array = table.λarray;
  if (countValues(array) > array.length >> 3) return;
  table.λarray = [array[0]];
  for (let index = 1; index < array.length; index++) {
    if (array[index] !== undefined) setEntry(table, index, array[index]);
  }
  adoptSuccessors(table, hashPartOf(table).entries as Map<LuaValue, LuaValue>);
}

function countValues(array: readonly LuaValue[]): number {
  let count = 0;
  for (let index = 1; index < array.length; index++) if (array[index] !== undefined) count++;
  return count;
}

/**
 * Grows the array to the largest power of two that would be more than half full. This is real Lua's rule,
 * so that `#` finds the same border in most tables with holes, and a table filled backwards ends as an array.
 */
function rehash(table: Table, hash: HashPart): void {
  const entries = hash.entries as Map<LuaValue, LuaValue>;
  const counts = new Array<number>(33).fill(0);
  for (const key of entries.keys()) if (isIndex(key)) counts[32 - Math.clz32(key - 1)]++;
  let total = countValues(table.λarray);
  let size = 0;
  for (let power = 0; power < 27; power++) {
    total += counts[power];
    if (counts[power] > 0 && total > 2 ** power / 2) size = 2 ** power;
  }
  if (size >= table.λarray.length) {
    const array = ownArray(table);
    while (array.length <= size) {
      const value = entries.get(array.length);
      if (value !== undefined) setEntry(table, array.length, undefined);
      array.push(value);
    }
    adoptSuccessors(table, entries);
  }
  // Counting the array is linear, so a large one must not be counted often.
  hash.capacity = Math.max(2 ** (32 - Math.clz32(entries.size - 1)), table.λarray.length >> 3) % 2 ** 32;
}

export function rawLength(table: Table): number {
  const array = table.λarray;
  const last = array.length - 1;
  return last === 0 || array[last] !== undefined ? last : findBorder(table, array);
}

/** Searches an array that ends in nil the way real Lua does, and drops the nils at its end. */
function findBorder(table: Table, array: LuaValue[]): number {
  hashPartOf(table).hasRemovals = true;
  let absent = array.length - 1;
  if (absent === 1 || (array[absent - 1] !== undefined && current.state.edition >= 5.4)) {
    array.pop();
    return absent - 1;
  }
  let present = 0;
  while (absent - present > 1) {
    const middle = (present + absent) >>> 1;
    if (array[middle] === undefined) absent = middle;
    else present = middle;
  }
  let end = array.length - 1;
  // Bounded, so that asking again for the length of an array with a long empty tail stays cheap.
  const stop = Math.max(present, end - 64);
  while (end > stop && array[end] === undefined) end--;
  if (end === present) array.length = present + 1;
  return present;
}
