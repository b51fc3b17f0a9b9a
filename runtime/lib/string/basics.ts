// The string functions that need neither a pattern nor a format.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { isSafe } from "../../values/numbers.ts";
import { type LuaValue, none, type Results } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { checkSliceLength } from "../result-limit.ts";
import { slowPath } from "../slow-path.ts";
import { countAt } from "../word.ts";
import { endOffset, startOffset } from "./positions.ts";

export function len(_site: Site, text: LuaValue): Results {
  return (typeof text === "string" ? text : slowPath("string.len", ...arguments).string(1)).length;
}

export function sub(_site: Site, text: LuaValue, from: LuaValue, to: LuaValue): Results {
  const last = to === undefined ? -1 : to;
  if (typeof text === "string" && isSafe(from) && isSafe(last)) return slice(text, from, last);
  const args = slowPath("string.sub", ...arguments);
  return slice(args.string(1), args.index(2), args.index(3, -1));
}

function slice(text: string, from: number, to: number): string {
  const start = startOffset(from, text.length);
  const end = endOffset(to, text.length);
  if (start >= end) return "";
  return end - start === 1 ? text[start] : text.slice(start, end);
}

export function byte(_site: Site, text: LuaValue, from: LuaValue, to: LuaValue): Results {
  const position = from === undefined ? 1 : from;
  if (typeof text === "string" && isSafe(position) && (to === undefined || to === position)) {
    if (position > 0 && position <= text.length) return text.charCodeAt(position - 1);
  }
  if (typeof text === "string" && isSafe(from) && isSafe(to) && from > 0 && to >= from && to - from < 256)
    return codesOf(text, from - 1, Math.min(to, text.length));
  return byteRange(slowPath("string.byte", ...arguments));
}

function byteRange(args: Arguments): Results {
  const text = args.string(1);
  const from = args.index(2, 1);
  const start = startOffset(from, text.length);
  const end = endOffset(args.index(3, from), text.length);
  checkSliceLength(args, end - start);
  return codesOf(text, start, end);
}

function codesOf(text: string, start: number, end: number): Results {
  if (start >= end) return none;
  const codes = new Array<number>(end - start);
  for (let offset = start; offset < end; offset++) codes[offset - start] = text.charCodeAt(offset);
  return codes;
}

export function char(_site: Site, code: LuaValue): Results {
  if (arguments.length === 2 && typeof code === "number" && (code & 255) === code)
    return String.fromCharCode(code);
  return characters(slowPath("string.char", ...arguments));
}

function characters(args: Arguments): string {
  let text = "";
  for (let position = 1; position <= args.count; position++) {
    const code = countAt(args, position);
    if (code < 0 || code > 255)
      args.reject(position, current.state.edition < 5.2 ? "invalid value" : "value out of range");
    text += String.fromCharCode(code);
  }
  return text;
}

const longestString = 2 ** 31 - 1;

export function rep(_site: Site, text: LuaValue, count: LuaValue, separator: LuaValue): Results {
  if (typeof text === "string" && typeof count === "number" && separator === undefined) {
    if ((count & 0xffff) === count && text.length <= 0x1000) return text.repeat(count);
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
  if (hasIntegers && (text.length + separator.length) * count > longest)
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

function isAscii(text: string): boolean {
  return !/[\x80-\xff]/.test(text);
}

export function reverse(_site: Site, value: LuaValue): Results {
  const text = typeof value === "string" ? value : slowPath("string.reverse", ...arguments).string(1);
  return reverseText(text);
}

/** A call takes only so many arguments, so a long text is done in parts. */
function reverseText(text: string): string {
  if (text.length > 4096) {
    const middle = text.length >> 1;
    return [reverseText(text.slice(middle)), reverseText(text.slice(0, middle))].join("");
  }
  const codes = new Array<number>(text.length);
  for (let offset = 0; offset < text.length; offset++)
    codes[text.length - 1 - offset] = text.charCodeAt(offset);
  return String.fromCharCode.apply(undefined, codes);
}
