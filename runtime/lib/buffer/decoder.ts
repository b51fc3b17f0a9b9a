// Reads a value in LuaJIT's serialization format.

import type { Site } from "../../calls/sites.ts";
import { fail, raise } from "../../errors/errors.ts";
import { sizes } from "../../limits/budget.ts";
import { boxedInteger } from "../../operators/boxed-integers.ts";
import { current } from "../../state.ts";
import { rawGet, rawSet } from "../../tables/raw-access.ts";
import { sequence, type Table } from "../../tables/table.ts";
import type { ByteQueue, Dictionaries } from "../../values/string-buffer.ts";
import type { LuaValue } from "../../values/values.ts";
import { deepestNesting, oneByteCounts, Part, scratch, Tag } from "./format.ts";

/** Takes the value from the queue only once all of it has been read, so that a failed attempt can be repeated. */
export function decodeValue(site: Site, bytes: ByteQueue, known: Dictionaries | undefined): LuaValue {
  const decoder = new Decoder(site, bytes, known);
  const value = decoder.value(0);
  bytes.skip(decoder.offset);
  return value;
}

class Decoder {
  offset = 0;
  private readonly site: Site;
  private readonly bytes: ByteQueue;
  private readonly known: Dictionaries | undefined;

  constructor(site: Site, bytes: ByteQueue, known: Dictionaries | undefined) {
    this.site = site;
    this.bytes = bytes;
    this.known = known;
  }

  value(depth: number): LuaValue {
    current.state.budget?.allocate(sizes.item);
    const tag = this.count();
    if (tag >= Tag.string) return this.text(tag - Tag.string);
    if (tag <= Tag.true) return tag === Tag.nil ? undefined : tag === Tag.true;
    if (tag === Tag.int32) return this.number(4).getInt32(0, true);
    if (tag === Tag.double) return this.number(8).getFloat64(0, true);
    if (tag === Tag.int64 || tag === Tag.uint64)
      return boxedInteger(this.number(8).getBigUint64(0, true), tag === Tag.uint64);
    if (tag === Tag.knownKey) return this.entryOf(this.known?.keys);
    if (tag !== Tag.knownMetatable) return this.table(tag, depth);
    const metatable = this.entryOf(this.known?.metatables) as Table;
    const table = this.table(this.count(), depth);
    table.λmeta = metatable;
    return table;
  }

  private table(tag: number, depth: number): Table {
    if (tag < Tag.table || tag >= Tag.knownMetatable)
      fail(this.site, `cannot deserialize tag 0x${tag.toString(16).padStart(2, "0")}`);
    if (depth === deepestNesting) fail(this.site, "too deep to serialize");
    current.state.budget?.allocate(sizes.table);
    const size = tag & (Part.arrayFromZero | Part.arrayFromOne) ? this.count() : 0;
    const pairs = tag & Part.hash ? this.count() : 0;
    const atZero = tag & Part.arrayFromZero && size > 0 ? this.value(depth + 1) : undefined;
    const items: LuaValue[] = [];
    for (let index = 1; index < size; index++) items.push(this.value(depth + 1));
    const table = sequence(items);
    if (atZero !== undefined) rawSet(table, 0, atZero);
    for (let pair = 0; pair < pairs; pair++) {
      const key = this.value(depth + 1);
      if (key === undefined || Number.isNaN(key))
        raise(`table index is ${key === undefined ? "nil" : "NaN"}`, this.site);
      if (rawGet(table, key) !== undefined) fail(this.site, "duplicate table key");
      rawSet(table, key, this.value(depth + 1));
    }
    return table;
  }

  private entryOf(list: LuaValue[] = []): LuaValue {
    const place = this.count();
    const entry = list[place] ?? false;
    return entry === false ? fail(this.site, `cannot deserialize dictionary index ${place + 1}`) : entry;
  }

  private text(length: number): string {
    if (this.offset + length > this.bytes.length) fail(this.site, "unexpected end of buffer");
    this.offset += length;
    return this.bytes.peek(this.offset - length, length);
  }

  private number(size: number): DataView {
    const text = this.text(size);
    for (let offset = 0; offset < size; offset++) scratch.setUint8(offset, text.charCodeAt(offset));
    return scratch;
  }

  private count(): number {
    const first = this.text(1).charCodeAt(0);
    if (first < oneByteCounts) return first;
    if (first === 0xff) return this.number(4).getUint32(0, true);
    return ((first - oneByteCounts) << 8) + this.text(1).charCodeAt(0) + oneByteCounts;
  }
}
