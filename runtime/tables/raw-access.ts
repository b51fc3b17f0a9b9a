// Reads, writes and the length of a table, without metamethods.

import { current } from "../state.ts";
import { floatToInteger } from "../values/numbers.ts";
import { Float, type LuaValue } from "../values/values.ts";
import { getField, setField } from "./fields.ts";
import type { HashPart } from "./hash-part.ts";
import { arrayOf, fieldsOf, hashPartOf, noArray, noteRemoval, type Table } from "./table.ts";

/** V8 ends the process if an array's store would pass 2^27 items, and it grows a store by half. */
const lastGrowth = 86_900 * 1024;
const longestArray = 130_000 * 1024;

export function normalizeKey(key: LuaValue): LuaValue {
  if (typeof key === "object") return key instanceof Float ? key.λfloat + 0 : key;
  if (typeof key === "number" && Math.abs(key) > Number.MAX_SAFE_INTEGER && current.state.hasIntegers) {
    return floatToInteger(key) ?? key;
  }
  return key;
}

function isSmall(key: LuaValue): key is number {
  return typeof key === "number" && (key | 0) === key;
}

function isIndex(key: LuaValue): key is number {
  return typeof key === "number" && key >>> 0 === key;
}

/** `hash` spares a caller that has read it a second look, which is slow where tables of many shapes pass. */
export function rawGet(table: Table, key: LuaValue, hash = table.λhash): LuaValue {
  if (typeof key === "string") return getField(table, key, hash);
  const normal = isSmall(key) ? key : normalizeKey(key);
  if (isIndex(normal)) {
    const array = table.λarray;
    if (normal < array.length && array !== noArray) return array[normal];
  }
  if (typeof hash === "number") return undefined;
  return hash.foreign === undefined ? (hash.get(normal) as LuaValue) : getForeign(hash, normal);
}

function getForeign({ foreign }: HashPart<LuaValue>, key: LuaValue): LuaValue {
  return key === undefined || Number.isNaN(key) ? undefined : foreign?.get(key);
}

/** The key must be neither nil nor NaN. */
export function rawSet(table: Table, key: LuaValue, value: LuaValue, hash = table.λhash): void {
  if (typeof key === "string") setField(table, key, value, hash);
  else if (typeof hash !== "number" && hash.foreign !== undefined) hash.foreign.set(normalizeKey(key), value);
  else setEntry(table, isSmall(key) ? key : normalizeKey(key), value, hash);
}

/** Only a new key may move others between the array and the hash part, or a traversal would lose its place. */
function setEntry(table: Table, key: LuaValue, value: LuaValue, hash: Table["λhash"]): void {
  const isListed = isIndex(key);
  if (isListed && key <= table.λarray.length) {
    setItem(table, key, value);
  } else if (value !== undefined || typeof hash !== "number") {
    const part = typeof hash === "number" ? hashPartOf(table) : hash;
    const { size } = part;
    part.set(key, value);
    if (isListed && part.size > size && size >= part.reviewAt) growArray(table, part);
  }
}

/** The key is in the array, or just past it. */
function setItem(table: Table, index: number, value: LuaValue): void {
  const array = table.λarray;
  if (index < array.length && array !== noArray) array[index] = value;
  else if (value === undefined) return;
  else if (index === 0) ownArray(table)[0] = value;
  else append(table, value);
}

/** A loop may still hold the old array, and must find nothing in it. */
function replaceArray(table: Table, array: LuaValue[]): void {
  table.λarray.length = 1;
  table.λarray = array;
}

function ownArray(table: Table): LuaValue[] {
  if (table.λarray === noArray) table.λarray = arrayOf(undefined);
  return table.λarray;
}

/** Whether a value that is not nil can simply be pushed onto the table's own array, which has this length. */
export function canPush({ λhash: hash }: Table, length: number): boolean {
  // Now and then `push` has to look at the array.
  return (length & 1023) !== 1023 && (typeof hash === "number" || length + 1 < hash.nearest);
}

/** Whether a number that the table lacks can be stored straight into its array: in a hole, or at the end. */
export function hasRoom(table: Table, key: number, value: LuaValue): boolean {
  const array = table.λarray;
  const metatable = table.λmeta;
  if (array === noArray || (metatable !== undefined && fieldsOf(metatable).__newindex !== undefined))
    return false;
  if (key !== array.length) return key < array.length && key >>> 0 === key;
  return value !== undefined && canPush(table, key);
}

/** Stores a value that is not nil just past the end of the array. */
function append(table: Table, value: LuaValue): void {
  if (table.λarray === noArray) table.λarray = arrayOf(undefined, value);
  else push(table, value);
  const hash = table.λhash;
  if (typeof hash !== "number") adoptSuccessors(table, hash);
  const { length } = table.λarray;
  if (length >= 1024 && (length & (length - 1)) === 0) shedSparseArray(table);
}

function push(table: Table, value: LuaValue): void {
  const { length } = table.λarray;
  if (length === longestArray - 1) throw new RangeError("table overflow");
  // A copy has no room to spare, so its store grows once more, to just under the limit.
  if (length === lastGrowth - 1) replaceArray(table, table.λarray.slice());
  table.λarray.push(value);
}

/** Keeps the invariant that no key in the array, or just past it, has a slot in the hash part. */
function adoptSuccessors(table: Table, hash: HashPart<LuaValue>): void {
  if (table.λarray.length < hash.nearest) return;
  for (
    let value = hash.take(table.λarray.length);
    value !== undefined;
    value = hash.take(table.λarray.length)
  )
    push(table, value as LuaValue);
  if (hash.size === 0) hash.resize(false);
}

/** A queue leaves ever more holes behind it. Once they outnumber its values by far, these move to the hash part. */
function shedSparseArray(table: Table): void {
  const array = table.λarray;
  if (countValues(array, (array.length >> 6) - 1) > 16 || countValues(array, 1) > array.length >> 3) return;
  const hash = hashPartOf(table);
  for (let index = 1; index < array.length; index++) hash.set(index, array[index]);
  replaceArray(table, [array[0]]);
  noteRemoval(table);
  adoptSuccessors(table, hash);
}

function countValues(array: readonly LuaValue[], stride: number): number {
  let count = 0;
  for (let index = 1; index < array.length; index += stride) if (array[index] !== undefined) count++;
  return count;
}

/**
 * Grows the array to the largest power of two that would be more than half full. This is real Lua's rule,
 * so that `#` finds the same border in most tables with holes, and a table filled backwards ends as an array.
 */
function growArray(table: Table, hash: HashPart<LuaValue>): void {
  const counts: number[] = [];
  const { slots, end } = hash;
  for (let slot = 0; slot < end; slot += 2) {
    const key = slots[slot] as LuaValue;
    if (!isIndex(key) || slots[slot + 1] === undefined) continue;
    const power = 32 - Math.clz32(key - 1);
    counts[power] = (counts[power] ?? 0) + 1;
  }
  let total = countValues(table.λarray, 1);
  let size = 0;
  for (let power = 0; power < Math.min(counts.length, 27); power++) {
    total += counts[power] ?? 0;
    if (counts[power] > 0 && total > 2 ** power / 2) size = 2 ** power;
  }
  if (size >= table.λarray.length) {
    const array = ownArray(table);
    while (array.length <= size) array.push(hash.take(array.length) as LuaValue);
    adoptSuccessors(table, hash);
    hash.resize(false);
  }
  // Counting the array is linear, so a large one must not be counted often.
  hash.reviewAt = Math.max(2 ** (32 - Math.clz32(hash.size - 1)) % 2 ** 32, table.λarray.length >> 3);
}

export function rawLength(table: Table): number {
  const array = table.λarray;
  const last = array.length - 1;
  if (last > 0) return array[last] !== undefined ? last : findBorder(table, array);
  const hash = table.λhash;
  return typeof hash === "number" || hash.foreign === undefined ? 0 : hash.foreign.length();
}

/** Searches an array that ends in nil the way real Lua does, and drops the nils at its end. */
function findBorder(table: Table, array: LuaValue[]): number {
  noteRemoval(table);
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
