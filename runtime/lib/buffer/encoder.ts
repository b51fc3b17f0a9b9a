// Writes a value in LuaJIT's serialization format.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { current } from "../../state.ts";
import { rawGet } from "../../tables/raw-access.ts";
import { Table } from "../../tables/table.ts";
import { nextKey } from "../../tables/traversal.ts";
import { BoxedInteger } from "../../values/cdata.ts";
import type { Dictionaries } from "../../values/string-buffer.ts";
import { typeName } from "../../values/type-name.ts";
import type { LuaValue } from "../../values/values.ts";
import { deepestNesting, oneByteCounts, Part, scratch, Tag, twoByteCounts } from "./format.ts";

function scratchBytes(tag: number, size: number): string {
  let bytes = String.fromCharCode(tag);
  for (let offset = 0; offset < size; offset++) bytes += String.fromCharCode(scratch.getUint8(offset));
  return bytes;
}

function count(value: number): string {
  if (value < oneByteCounts) return String.fromCharCode(value);
  const excess = value - oneByteCounts;
  if (value < twoByteCounts) return String.fromCharCode(oneByteCounts | (excess >> 8), excess & 0xff);
  scratch.setUint32(0, value, true);
  return scratchBytes(0xff, 4);
}

export function encodeValue(site: Site, value: LuaValue, known: Dictionaries | undefined, depth = 0): string {
  current.state.budget?.spend(1);
  if (typeof value === "string") return count(Tag.string + value.length) + value;
  if (value === undefined) return count(Tag.nil);
  if (typeof value === "boolean") return count(value ? Tag.true : Tag.false);
  if (typeof value === "number") {
    scratch.setFloat64(0, value, true);
    return scratchBytes(Tag.double, 8);
  }
  if (value instanceof BoxedInteger) {
    scratch.setBigUint64(0, value.λvalue, true);
    return scratchBytes(value.λisUnsigned ? Tag.uint64 : Tag.int64, 8);
  }
  if (!(value instanceof Table)) return fail(site, `cannot serialize '${typeName(value)}'`);
  if (depth === deepestNesting) fail(site, "too deep to serialize");
  return encodeTable(site, value, known, depth + 1);
}

function encodeTable(site: Site, table: Table, known: Dictionaries | undefined, depth: number): string {
  const keys: LuaValue[] = [];
  for (let key = nextKey(table, undefined); key !== undefined; key = nextKey(table, key)) keys.push(key);
  const size = arraySize(keys);
  const others = keys.filter((key) => !isIndexBelow(key, size));
  const first = rawGet(table, 0) === undefined ? 1 : 0;
  const array = size === 0 ? 0 : first === 0 ? Part.arrayFromZero : Part.arrayFromOne;
  const metatablePlace = table.λmeta && known?.places.get(table.λmeta);
  let bytes = metatablePlace === undefined ? "" : count(Tag.knownMetatable) + count(metatablePlace);
  bytes += count(Tag.table + array + (others.length > 0 ? Part.hash : 0));
  if (size > 0) bytes += count(size);
  if (others.length > 0) bytes += count(others.length);
  for (let index = first; index < size; index++)
    bytes += encodeValue(site, rawGet(table, index), known, depth);
  for (const key of others) {
    const place = typeof key === "string" ? known?.places.get(key) : undefined;
    bytes += place === undefined ? encodeValue(site, key, known, depth) : count(Tag.knownKey) + count(place);
    bytes += encodeValue(site, rawGet(table, key), known, depth);
  }
  return bytes;
}

function isIndexBelow(key: LuaValue, size: number): key is number {
  return typeof key === "number" && key >>> 0 === key && key < size;
}

/** Counts from key 0. Like LuaJIT's own arrays, it takes in only keys that leave it about half full. */
function arraySize(keys: LuaValue[]): number {
  const limit = 2 * keys.filter((key) => isIndexBelow(key, Infinity)).length + 1;
  let size = 0;
  for (const key of keys) if (isIndexBelow(key, limit) && key >= size) size = key + 1;
  return size;
}
