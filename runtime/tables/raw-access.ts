// Reads, writes and the length of a table, without metamethods.

import { lastGrowth, longestArray } from "../engine/limits.ts";
import { current } from "../state.ts";
import { floatToInteger } from "../values/numbers.ts";
import { Float, type LuaValue } from "../values/values.ts";
import { getField, setField } from "./fields.ts";
import { foreignContentsOf } from "./foreign.ts";
import type { HashPart } from "./hash-part.ts";
import { isSmall } from "./keys.ts";
import { arrayOf, fieldsOf, hashPartOf, isDictionary, noArray, noteRemoval, type Table } from "./table.ts";

/** More nils than this at the end of an array are always dropped, so that they are passed over only once. */
const longestEmptyTail = 64;

export function normalizeKey(key: LuaValue): LuaValue {
  if (typeof key !== "number")
    return typeof key === "object" && !isDictionary(key) && key instanceof Float ? key.λfloat + 0 : key;
  const isHuge = (key | 0) !== key && Math.abs(key) > Number.MAX_SAFE_INTEGER;
  return isHuge && current.state.hasIntegers ? (floatToInteger(key) ?? key) : key;
}

/** Any other value passes for an empty table, which spares the caller a test. */
export function rawGet(table: LuaValue, key: LuaValue): LuaValue {
  if (typeof key === "string") return getField(table, key);
  return isSmall(key) ? getElement(table as Table, key | 0) : getEntry(table as Table, normalizeKey(key));
}

function getElement(table: Table, key: number): LuaValue {
  const array = table?.λarray;
  if (array === undefined) return undefined;
  if (key >= 0 && key < array.length && array !== noArray) return array[key];
  const hash = table.λhash;
  if (typeof hash === "number") return undefined;
  return hash.foreign === undefined ? hash.valueAt(hash.findInteger(key)) : hash.foreign.get(key);
}

function getEntry(table: Table, key: LuaValue): LuaValue {
  if (isSmall(key)) return getElement(table, key);
  const hash = table?.λhash;
  if (typeof hash !== "object") return undefined;
  if (hash.foreign === undefined) return hash.valueAt(hash.find(key));
  return key === undefined || Number.isNaN(key) ? undefined : hash.foreign.get(key);
}

/** The key must be neither nil nor NaN. */
export function rawSet(table: Table, key: LuaValue, value: LuaValue): void {
  if (typeof key === "string") setField(table, key, value);
  else if (isSmall(key)) setElement(table, key | 0, value);
  else setEntry(table, normalizeKey(key), value);
}

/** A short way for both ends of a queue, which also takes any value for the table. Gives whether it has stored. */
export function setsInRun(table: Table, key: number, value: LuaValue): boolean {
  const hash = table?.λhash;
  return typeof hash === "object" && hash.setsInRun(key, value, table.λmeta === undefined);
}

/** Only a new key may move others between the array and the hash part, or a traversal would lose its place. */
function setElement(table: Table, key: number, value: LuaValue): void {
  const array = table.λarray;
  if (key >= 0 && key < array.length && array !== noArray) {
    array[key] = value;
    return;
  }
  const notes = table.λhash;
  if (typeof notes !== "number" && notes.foreign !== undefined) {
    notes.foreign.set(key, value);
  } else if (key >= 0 && key <= array.length) {
    if (value !== undefined) extend(table, array, key, value);
  } else if (value !== undefined || typeof notes !== "number") {
    const hash = typeof notes === "number" ? hashPartOf(table) : notes;
    const { size } = hash;
    hash.setAt(hash.findInteger(key), key, value);
    if (key > 0 && hash.size > size && size >= hash.reviewAt) reviewArray(table, hash);
  }
}

function setEntry(table: Table, key: LuaValue, value: LuaValue): void {
  const hash = table.λhash;
  if (isSmall(key)) setElement(table, key, value);
  else if (typeof hash !== "number") (hash.foreign ?? hash).set(key, value);
  else if (value !== undefined) hashPartOf(table).add(key, value);
}

/** A loop may still hold the old array, and must find nothing in it. */
function replaceArray(table: Table, array: LuaValue[]): void {
  table.λarray.length = 1;
  table.λarray = array;
}

/** Whether a value that is not nil can simply be pushed onto the table's own array, which has this length. */
export function canPush({ λhash: hash }: Table, length: number): boolean {
  // Now and then `push` has to look at the array.
  return (length & 1023) !== 1023 && (typeof hash === "number" || length + 1 < hash.nearest);
}

/** Whether a number that the table lacks can be stored straight into its array: in a hole, or at the end. */
export function hasRoom(table: Table, key: number, value: LuaValue): boolean {
  const array = table.λarray;
  if (array === noArray || key > array.length) return false;
  const metatable = table.λmeta;
  if (metatable !== undefined && fieldsOf(metatable).__newindex !== undefined) return false;
  return key === array.length ? value !== undefined && canPush(table, key) : key >>> 0 === key;
}

/** Stores a value that is not nil just past the end of the array, or as the first in a new one. */
function extend(table: Table, array: LuaValue[], index: number, value: LuaValue): void {
  if (array !== noArray) push(table, value);
  else table.λarray = index === 0 ? arrayOf(value) : arrayOf(undefined, value);
  const hash = table.λhash;
  if (typeof hash !== "number") adoptSuccessors(table, hash);
  if (index >= 1023 && (index & (index + 1)) === 0) shedSparseArray(table);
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
  const successor = () => hash.take(table.λarray.length);
  for (let value = successor(); value !== undefined; value = successor()) push(table, value);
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

function reviewArray(table: Table, hash: HashPart<LuaValue>): void {
  if (2 * (table.λarray.length - 1 + hash.size) > hash.nearest) growArray(table, hash);
  // Counting the array is linear, so a large one must not be counted often.
  hash.reviewAt = Math.max(hash.size && 1 << (32 - Math.clz32(hash.size - 1)), table.λarray.length >> 3);
}

/**
 * Grows the array to the largest power of two that would be more than half full. This is real Lua's rule,
 * so that `#` finds the same border in most tables with holes, and a table filled backwards ends as an array.
 */
function growArray(table: Table, hash: HashPart<LuaValue>): void {
  const { slots, end } = hash;
  let total = countValues(table.λarray, 1);
  // No larger array could be half full.
  const counts = [0];
  while (counts.length < 27 && 1 << counts.length < 2 * (total + hash.size)) counts.push(0);
  for (let slot = 0; slot < end; slot += 2) {
    const key = slots[slot];
    const power = isSmall(key) && slots[slot + 1] !== undefined ? 32 - Math.clz32(key - 1) : counts.length;
    if (power < counts.length) counts[power]++;
  }
  let size = 0;
  for (let power = 0; power < counts.length; power++) {
    total += counts[power];
    if (counts[power] > 0 && 2 * total > 1 << power) size = 1 << power;
  }
  if (size < table.λarray.length) return;
  if (table.λarray === noArray) table.λarray = arrayOf(undefined);
  const array = table.λarray;
  while (array.length <= size) array.push(hash.take(array.length));
  adoptSuccessors(table, hash);
  hash.resize(false);
}

export function rawLength(table: Table): number {
  const array = table.λarray;
  const last = array.length - 1;
  if (last > 0) return array[last] !== undefined ? last : findBorder(table, array);
  return foreignContentsOf(table)?.length() ?? 0;
}

/** Searches an array that ends in nil the way real Lua does, and drops the nils at its end. */
function findBorder(table: Table, array: LuaValue[]): number {
  noteRemoval(table);
  let absent = array.length - 1;
  if (absent === 1 || (array[absent - 1] !== undefined && current.state.edition >= 5.4)) {
    array.pop();
    return absent - 1;
  }
  let last = absent;
  while (last > 0 && array[last] === undefined) last--;
  let present = absent - last > longestEmptyTail ? last : 0;
  while (present < last && absent - present > 1) {
    const middle = (present + absent) >>> 1;
    if (array[middle] === undefined) absent = middle;
    else present = middle;
  }
  // Beyond any other border lie values, which the next search must find where this one did.
  if (present === last) array.length = last + 1;
  return present;
}
