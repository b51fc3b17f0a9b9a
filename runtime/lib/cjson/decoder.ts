// JSON text to Lua values. It accepts more than JSON has, and its errors are those of the C module.

import type { Site } from "../../calls/sites.ts";
import { substring } from "../../engine/substrings.ts";
import { fail } from "../../errors/errors.ts";
import { sizes } from "../../limits/budget.ts";
import { flattened } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import { rawSet } from "../../tables/raw-access.ts";
import { Table } from "../../tables/table.ts";
import { parseNumber } from "../../values/number-text.ts";
import type { LuaValue } from "../../values/values.ts";
import { createNull } from "./null.ts";
import type { Settings } from "./settings.ts";
import { decodeStandard, escapedBytes, unicodeEscape } from "./standard-json.ts";

const [quote, comma, minus, zero, colon, backslash] = [0x22, 0x2c, 0x2d, 0x30, 0x3a, 0x5c];
const [arrayStart, arrayEnd, objectStart, objectEnd] = [0x5b, 0x5d, 0x7b, 0x7d];

/** What errors call the tokens of one character. The text ends at a zero byte. */
const tokenNames: Record<string, string> = {
  "{": "T_OBJ_BEGIN",
  "}": "T_OBJ_END",
  "[": "T_ARR_BEGIN",
  "]": "T_ARR_END",
  ":": "T_COLON",
  ",": "T_COMMA",
  "\0": "T_END",
};

const escapes: Record<string, string> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  '"': '"',
  "\\": "\\",
  "/": "/",
};

/** What C's `strtod` reads. */
const numeral =
  /([-+]?)(?:(0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[-+]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(inf(?:inity)?)|nan(?:\(\w*\))?)/iy;
/** The starts of numbers that JSON does not have. */
const invalidNumeral = /\+|-?(?:0[x\d]|inf|nan)/iy;

/** With an exponent, Lua reads it as a float too. */
function hexadecimal(text: string): number {
  return Number(parseNumber(/p/i.test(text) ? text : `${text}p0`));
}

class Decoder {
  private readonly site: Site;
  private readonly text: string;
  private readonly settings: Settings;
  private offset = 0;
  private depth = 0;

  constructor(site: Site, text: string, settings: Settings) {
    this.site = site;
    this.text = text;
    this.settings = settings;
  }

  whole(): LuaValue {
    const value = this.value("value");
    return this.peek() === 0 ? value : this.unexpected("the end");
  }

  private complain(expected: string, found: string, offset: number): never {
    return fail(this.site, `Expected ${expected} but found ${found} at character ${offset + 1}`);
  }

  /** A token that is itself wrong is reported as that. */
  private unexpected(expected: string): never {
    const { offset } = this;
    let name = tokenNames[String.fromCharCode(this.peek())];
    if (name === undefined) {
      const value = this.value(expected);
      if (typeof value === "string" || typeof value === "boolean") name = `T_${(typeof value).toUpperCase()}`;
      else name = value === current.state.part(createNull) ? "T_NULL" : "T_NUMBER";
    }
    return this.complain(expected, name, offset);
  }

  private byteAt(offset: number): number {
    return offset < this.text.length ? this.text.charCodeAt(offset) : 0;
  }

  /** Steps over blanks, and gives the byte after them. */
  private peek(): number {
    let byte = this.byteAt(this.offset);
    while (byte === 32 || byte === 10 || byte === 9 || byte === 13) byte = this.byteAt(++this.offset);
    return byte;
  }

  private takes(word: string): boolean {
    const isThere = this.text.startsWith(word, this.offset);
    if (isThere) this.offset += word.length;
    return isThere;
  }

  private value(expected: string): LuaValue {
    const byte = this.peek();
    if (byte === quote) return this.string(expected);
    if (byte === objectStart) return this.object();
    if (byte === arrayStart) return this.array();
    if (this.takes("true")) return true;
    if (this.takes("false")) return false;
    if (this.takes("null")) return current.state.part(createNull);
    const isNumber = byte === minus || (byte >= zero && byte <= zero + 9);
    if (isNumber || (this.settings.decodeInvalidNumbers && this.matches(invalidNumeral))) {
      return current.state.float(this.number(expected));
    }
    return this.complain(expected, tokenNames[String.fromCharCode(byte)] ?? "invalid token", this.offset);
  }

  private matches(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text);
  }

  /** Steps over the bracket. Gives whether anything comes before the one that closes it. */
  private enter(end: number): boolean {
    this.offset++;
    if (++this.depth > this.settings.decodeMaxDepth) {
      fail(this.site, `Found too many nested data structures (${this.depth}) at character ${this.offset}`);
    }
    current.state.budget?.allocate(sizes.table);
    return this.peek() !== end || this.continues(end);
  }

  /** Steps over a comma, or over the closing bracket. */
  private continues(end: number): boolean {
    const byte = this.peek();
    if (byte === end) this.depth--;
    else if (byte !== comma) this.unexpected(`comma or ${end === arrayEnd ? "array" : "object"} end`);
    else current.state.budget?.allocate(sizes.entry);
    this.offset++;
    return byte === comma;
  }

  private array(): Table {
    const table = new Table();
    for (let count = 1, isOpen = this.enter(arrayEnd); isOpen; isOpen = this.continues(arrayEnd)) {
      rawSet(table, count++, this.value("value"));
    }
    return table;
  }

  private object(): Table {
    const table = new Table();
    for (let isOpen = this.enter(objectEnd); isOpen; isOpen = this.continues(objectEnd)) {
      const key =
        this.peek() === quote ? this.string("object key string") : this.unexpected("object key string");
      if (this.peek() !== colon) this.unexpected("colon");
      this.offset++;
      rawSet(table, key, this.value("value"));
    }
    return table;
  }

  /** The offset of the next byte that does not stand for itself in a string. */
  private plainEnd(): number {
    const { text } = this;
    let end = this.offset;
    for (; end < text.length; end++) {
      const byte = text.charCodeAt(end);
      if (byte === quote || byte === backslash || byte === 0) break;
    }
    return end;
  }

  private string(expected: string): string {
    let decoded = "";
    for (this.offset++; ; ) {
      const end = this.plainEnd();
      const plain = substring(this.text, this.offset, end);
      const byte = this.byteAt(end);
      if (byte === 0) this.complain(expected, "unexpected end of string", end);
      current.state.budget?.allocate(sizes.string + plain.length);
      if (byte === quote) {
        this.offset = end + 1;
        return decoded === "" ? plain : flattened(decoded + plain);
      }
      this.offset = end;
      decoded += plain + this.escape(expected);
    }
  }

  private escape(expected: string): string {
    const letter = this.text[this.offset + 1];
    if (letter !== "u") {
      this.offset += 2;
      return escapes[letter] ?? this.complain(expected, "invalid escape code", this.offset - 2);
    }
    const [whole, high, low, single] =
      this.matches(unicodeEscape) ?? this.complain(expected, "invalid unicode escape code", this.offset);
    this.offset += whole.length;
    return escapedBytes(high, low, single);
  }

  private number(expected: string): number {
    const isAllowed = this.settings.decodeInvalidNumbers || !this.matches(invalidNumeral);
    const found =
      (isAllowed && this.matches(numeral)) || this.complain(expected, "invalid number", this.offset);
    const [whole, sign, finite, infinite] = found;
    this.offset += whole.length;
    let magnitude = infinite ? Infinity : NaN;
    if (finite) magnitude = /x/i.test(finite) ? hexadecimal(finite) : Number(finite);
    return sign === "-" ? -magnitude : magnitude;
  }
}

export function decodeJson(site: Site, text: string, settings: Settings): LuaValue {
  if (text.length >= 2 && (text[0] === "\0" || text[1] === "\0")) {
    fail(site, "JSON parser does not support UTF-16 or UTF-32");
  }
  const { budget } = current.state;
  budget?.spend(text.length >> 4);
  // No limit could stop the engine's parser.
  const standard = budget ? undefined : decodeStandard(text, settings.decodeMaxDepth);
  return standard ?? new Decoder(site, text, settings).whole();
}
