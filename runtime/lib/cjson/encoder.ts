// Lua values to JSON text.

import type { Site } from "../../calls/sites.ts";
import { createByteBuffer, leadingBytes } from "../../engine/byte-buffers.ts";
import { byteAt, sizeOf } from "../../engine/string-access.ts";
import { fail } from "../../errors/errors.ts";
import { flattened } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { type Iteration, tableLoop } from "../../tables/iteration.ts";
import { rawGet } from "../../tables/raw-access.ts";
import { isTable, type Table } from "../../tables/table.ts";
import { generalText, hasMinusSign, nonFiniteText } from "../../values/number-text.ts";
import { toDouble } from "../../values/numbers.ts";
import { typeName } from "../../values/type-name.ts";
import { isNumber, type LuaValue } from "../../values/values.ts";
import { createNull } from "./null.ts";
import type { Settings } from "./settings.ts";

const [quote, comma, colon, point, zero] = [0x22, 0x2c, 0x3a, 0x2e, 0x30];
const [arrayStart, arrayEnd, objectStart, objectEnd] = [0x5b, 0x5d, 0x7b, 0x7d];

function escapeOf(byte: number): string | undefined {
  if (byte === 0x2f) return "\\/";
  if (byte === 0x7f) return "\\u007f";
  const written = JSON.stringify(String.fromCharCode(byte)).slice(1, -1);
  return written.length > 1 ? written : undefined;
}

const chunkLength = 16384;
/** With this many digits, `shortDecimal` has nothing to round. */
const fullPrecision = 14;

/** Joining many small strings would make a tree of them, which costs more than all the rest. */
function createScratch() {
  return {
    /** An encoder takes it, since a live table may lead back into Lua, and so to another encoder. */
    chunk: undefined as Uint8Array | undefined,
    escapes: Array.from({ length: 256 }, (_, byte) => escapeOf(byte)),
  };
}

function isIndex(key: LuaValue): key is number {
  return typeof key === "number" && key >= 1 && (key | 0) === key;
}

class Encoder {
  private readonly site: Site;
  private readonly settings: Settings;
  private readonly escapes: readonly (string | undefined)[];
  /** The output is `text`, and then the first `length` bytes of the chunk. */
  private readonly chunk: Uint8Array;
  private text = "";
  private length = 0;
  private depth = 0;

  constructor(site: Site, settings: Settings, escapes: Encoder["escapes"], chunk: Uint8Array) {
    this.site = site;
    this.settings = settings;
    this.escapes = escapes;
    this.chunk = chunk;
  }

  whole(value: LuaValue): string {
    this.value(value);
    this.flush();
    return flattened(this.text);
  }

  private refuse(value: LuaValue, reason: string): never {
    return fail(this.site, `Cannot serialise ${typeName(value)}: ${reason}`);
  }

  private flush(): void {
    const { chunk, length } = this;
    // A table that holds another one twice, and so on, is small, and its text is not.
    current.state.budget?.spend(length >> 4);
    current.state.budget?.allocate(length);
    this.text += leadingBytes(chunk, length);
    this.length = 0;
  }

  private put(byte: number): void {
    if (this.length === chunkLength) this.flush();
    this.chunk[this.length++] = byte;
  }

  private write(text: string): void {
    for (let offset = 0; offset < sizeOf(text); offset++) this.put(byteAt(text, offset));
  }

  private value(value: LuaValue): void {
    if (typeof value === "string") this.string(value);
    else if (typeof value === "number") this.number(value);
    else if (typeof value === "boolean") this.write(value ? "true" : "false");
    else if (isTable(value)) this.table(value);
    else if (isNumber(value)) this.number(toDouble(value));
    else if (value === undefined || value === current.state.part(createNull)) this.write("null");
    else this.refuse(value, "type not supported");
  }

  private string(text: string): void {
    this.put(quote);
    for (
      let offset = this.copyPlain(text, 0);
      offset < sizeOf(text);
      offset = this.copyPlain(text, offset + 1)
    ) {
      this.write(this.escapes[byteAt(text, offset)] ?? text[offset]);
    }
    this.put(quote);
  }

  /** Copies bytes until one needs an escape or the chunk is full. Gives the offset at which it has stopped. */
  private copyPlain(text: string, start: number): number {
    const { chunk, escapes } = this;
    const shift = this.length - start;
    const end = Math.min(sizeOf(text), chunkLength - shift);
    let offset = start;
    for (; offset < end; offset++) {
      const byte = byteAt(text, offset);
      if (escapes[byte] !== undefined) break;
      chunk[offset + shift] = byte;
    }
    this.length = offset + shift;
    return offset;
  }

  private number(value: number): void {
    const { encodeInvalidNumbers, encodeNumberPrecision } = this.settings;
    const magnitude = Math.abs(value);
    if (magnitude < Infinity) {
      if (hasMinusSign(value)) this.write("-");
      if (encodeNumberPrecision === fullPrecision && this.shortDecimal(magnitude)) return;
      this.write(generalText(magnitude, encodeNumberPrecision));
    } else if (encodeInvalidNumbers === "null") this.write("null");
    else if (encodeInvalidNumbers) this.write(`${value < 0 ? "-" : ""}${nonFiniteText(value)}`);
    else this.refuse(value, "must not be NaN or Inf");
  }

  /** Writes it if it has at most eight digits before the point and six after, as most numbers do. */
  private shortDecimal(magnitude: number): boolean {
    if (magnitude >= 1e8) return false;
    const whole = magnitude | 0;
    let millionths = ((magnitude - whole) * 1e6 + 0.5) | 0;
    if (whole !== magnitude && (magnitude < 1e-4 || (whole * 1e6 + millionths) / 1e6 !== magnitude))
      return false;
    let count = 1;
    for (let limit = 10; limit <= whole; limit *= 10) count++;
    this.digits(whole, count);
    if (millionths === 0) return true;
    for (count = 6; millionths % 10 === 0; count--) millionths = (millionths / 10) | 0;
    this.put(point);
    this.digits(millionths, count);
    return true;
  }

  private digits(number: number, count: number): void {
    if (this.length + count > chunkLength) this.flush();
    const { chunk, length } = this;
    for (let place = length + count - 1, rest = number; place >= length; place--, rest = (rest / 10) | 0) {
      chunk[place] = zero + (rest % 10);
    }
    this.length = length + count;
  }

  private table(table: Table): void {
    if (++this.depth > this.settings.encodeMaxDepth) {
      fail(this.site, `Cannot serialise, excessive nesting (${this.depth})`);
    }
    const entries = this.entriesOf(table);
    if (entries === undefined) this.write("{}");
    else if (!isIndex(entries.first)) this.object(entries);
    else {
      const length = this.arrayLength(table, entries);
      if (length > 0) this.array(table, length);
      else this.object(this.entriesOf(table) as Iteration);
    }
    this.depth--;
  }

  /** A traversal that is at the first entry, if there is one. */
  private entriesOf(table: Table): Iteration | undefined {
    const entries = tableLoop(table);
    return entries.step(this.site) ? entries : undefined;
  }

  /** The greatest key of a table that is to be an array, and 0 for any other. */
  private arrayLength(table: Table, entries: Iteration): number {
    let count = 0;
    let greatest = 0;
    do {
      if (!isIndex(entries.first)) return 0;
      greatest = Math.max(greatest, entries.first);
      count++;
    } while (entries.step(this.site));
    const { convertsSparse, sparseRatio, sparseSafe } = this.settings;
    if (sparseRatio === 0 || greatest <= sparseSafe || greatest <= count * sparseRatio) return greatest;
    return convertsSparse ? 0 : this.refuse(table, "excessively sparse array");
  }

  private array(table: Table, length: number): void {
    for (let key = 1; key <= length; key++) {
      this.put(key === 1 ? arrayStart : comma);
      this.value(rawGet(table, key));
    }
    this.put(arrayEnd);
  }

  private object(entries: Iteration): void {
    let separator = objectStart;
    do {
      const key = entries.first;
      this.put(separator);
      if (typeof key === "string") this.string(key);
      else if (isNumber(key)) {
        this.put(quote);
        this.number(toDouble(key));
        this.put(quote);
      } else this.refuse(key, "table key must be a number or string");
      this.put(colon);
      this.value(entries.second);
      separator = comma;
    } while (entries.step(this.site));
    this.put(objectEnd);
  }
}

export function encodeJson(site: Site, value: LuaValue, settings: Settings): string {
  const scratch = current.state.part(createScratch);
  const chunk = scratch.chunk ?? createByteBuffer(chunkLength);
  scratch.chunk = undefined;
  try {
    return new Encoder(site, settings, scratch.escapes, chunk).whole(value);
  } finally {
    scratch.chunk = chunk;
  }
}
