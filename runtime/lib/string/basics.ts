// The string functions that need neither a pattern nor a format.

import type { Site } from "../../calls/sites.ts";
import { byteAt, sizeOf } from "../../engine/string-access.ts";
import { substring } from "../../engine/substrings.ts";
import { fail } from "../../errors/errors.ts";
import { byteString, isAscii } from "../../host/bytes.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { isSafe } from "../../values/numbers.ts";
import { type LuaValue, none, type Results } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { checkSliceLength, fewResults } from "../result-limit.ts";
import { slowPath } from "../slow-path.ts";
import { countAt } from "../word.ts";
import { endOffset, startOffset } from "./positions.ts";

export function len(_site: Site, text: LuaValue): Results {
  return sizeOf(typeof text === "string" ? text : slowPath("string.len", ...arguments).string(1));
}

export function sub(_site: Site, text: LuaValue, from: LuaValue, to: LuaValue): Results {
  const last = to === undefined ? -1 : to;
  if (typeof text === "string" && isSafe(from) && isSafe(last)) return slice(text, from, last);
  const args = slowPath("string.sub", ...arguments);
  return slice(args.string(1), args.index(2), args.index(3, -1));
}

function slice(text: string, from: number, to: number): string {
  const size = sizeOf(text);
  const start = startOffset(from, size);
  const end = endOffset(to, size);
  return start < end ? substring(text, start, end) : "";
}

export function byte(_site: Site, text: LuaValue, from: LuaValue, to: LuaValue): Results {
  const position = from === undefined ? 1 : from;
  const last = to === undefined ? position : to;
  if (typeof text === "string" && isSafe(position) && isSafe(last)) {
    const size = sizeOf(text);
    if (position === last && position > 0 && position <= size) return byteAt(text, position - 1);
    const start = startOffset(position, size);
    const end = endOffset(last, size);
    if (end - start < fewResults) return codesOf(text, start, end);
  }
  return byteRange(slowPath("string.byte", ...arguments));
}

function byteRange(args: Arguments): Results {
  const text = args.string(1);
  const from = args.index(2, 1);
  const start = startOffset(from, sizeOf(text));
  const end = endOffset(args.index(3, from), sizeOf(text));
  checkSliceLength(args, end - start);
  return codesOf(text, start, end);
}

function codesOf(text: string, start: number, end: number): Results {
  if (end - start <= 1) return start < end ? byteAt(text, start) : none;
  const codes = new Array<number>(end - start);
  for (let offset = start; offset < end; offset++) codes[offset - start] = byteAt(text, offset);
  return codes;
}

export function char(_site: Site, code: LuaValue): Results {
  if (arguments.length === 2 && typeof code === "number" && (code & 255) === code)
    return String.fromCharCode(code);
  // Until it is optimized, a spread takes `arguments` apart one value at a time.
  return Reflect.apply(characters, undefined, arguments);
}

function characters(site: Site, ...codes: unknown[]): string {
  let args: Arguments | undefined;
  for (let index = 0; index < codes.length; index++) {
    const code = codes[index];
    if (typeof code === "number" && (code & 255) === code) continue;
    args ??= slowPath("string.char", site, ...codes);
    codes[index] = codeAt(args, index + 1);
  }
  return byteString(codes as number[]);
}

function codeAt(args: Arguments, position: number): number {
  const code = countAt(args, position);
  if (code >= 0 && code <= 255) return code;
  return args.reject(position, current.state.edition < 5.2 ? "invalid value" : "value out of range");
}

const longestString = 2 ** 31 - 1;

export function rep(_site: Site, text: LuaValue, count: LuaValue, separator: LuaValue): Results {
  if (typeof text === "string" && typeof count === "number" && separator === undefined) {
    if ((count & 0xffff) === count && sizeOf(text) <= 0x1000) return text.repeat(count);
  }
  return repeat(slowPath("string.rep", ...arguments));
}

/** A result that Lua allows and the engine does not is a `RangeError`, which Lua sees as "not enough memory". */
function repeat(args: Arguments): string {
  const { hasIntegers, version } = current.state;
  const text = args.string(1);
  const count = countAt(args, 2);
  const separator = version === "5.1" ? "" : args.string(3, "");
  if (count <= 0) return "";
  const longest = uses.lua55 && current.state.edition >= 5.5 ? 2 ** 63 - 1024 : longestString;
  if (hasIntegers && (sizeOf(text) + separator.length) * count > longest)
    fail(args.site, "resulting string too large");
  return (text + separator).repeat(count - 1) + text;
}

// JavaScript changes the case of Latin-1 letters too, and Lua leaves every byte past ASCII alone.

export function lower(_site: Site, value: LuaValue): Results {
  const text = typeof value === "string" ? value : slowPath("string.lower", ...arguments).string(1);
  return isAscii(text) ? text.toLowerCase() : text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function upper(_site: Site, value: LuaValue): Results {
  const text = typeof value === "string" ? value : slowPath("string.upper", ...arguments).string(1);
  return isAscii(text) ? text.toUpperCase() : text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function reverse(_site: Site, value: LuaValue): Results {
  const text = typeof value === "string" ? value : slowPath("string.reverse", ...arguments).string(1);
  const size = sizeOf(text);
  // A typed array is slow to make, and an array has a shorter limit than a string.
  const codes = size < 4096 ? new Array<number>(size) : new Uint8Array(size);
  for (let offset = 0; offset < size; offset++) codes[size - 1 - offset] = byteAt(text, offset);
  return byteString(codes);
}
