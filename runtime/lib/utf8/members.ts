// The members of `utf8`.

import type { Site } from "../../calls/sites.ts";
import { byteAt, sizeOf } from "../../engine/string-access.ts";
import { fail } from "../../errors/errors.ts";
import { toNumber } from "../../operators/arithmetic.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { exactInteger, isSafe } from "../../values/numbers.ts";
import { type LuaValue, none, type Results, truthy } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { checkSliceLength } from "../result-limit.ts";
import { slowPath } from "../slow-path.ts";
import { decode, encode, encodedLength, isContinuation } from "./encoding.ts";

/** That of 5.4. `openUtf8` gives 5.3 its own, which ends at Unicode's last lead byte. */
export const charpattern = "[\0-\x7F\xC2-\xFD][\x80-\xBF]*";

const lastUnicode = 0x10ffff;
const invalidCode = "invalid UTF-8 code";

/** Like `decode`. 5.3 accepts surrogates and nothing past Unicode, and 5.4 both or neither. */
function codeAt(text: string, offset: number, isLax: boolean): number {
  const code = decode(text, offset);
  if (code < 0xd800) return code;
  if (current.state.edition < 5.4) return code > lastUnicode ? -1 : code;
  return isLax || (code > 0xdfff && code <= lastUnicode) ? code : -1;
}

function positionIn(text: string, position: number): number {
  return position >= 0 ? position : Math.max(sizeOf(text) + position + 1, 0);
}

function outOf(oldWord: string): string {
  return `out of ${current.state.edition < 5.4 ? oldWord : "bounds"}`;
}

export function char(_site: Site): Results {
  const args = new Arguments("utf8.char", arguments);
  const greatest = current.state.edition < 5.4 ? lastUnicode : 0x7fffffff;
  let text = "";
  for (let position = 1; position <= args.count; position++) {
    const code = args.index(position);
    text += code >= 0 && code <= greatest ? encode(code) : args.reject(position, "value out of range");
  }
  return text;
}

export function len(_site: Site, value: LuaValue): Results {
  if (typeof value === "string" && arguments.length === 2) return countCodes(value, 1, sizeOf(value), false);
  const args = slowPath("utf8.len", ...arguments);
  const text = args.string(1);
  const from = positionIn(text, args.index(2, 1));
  const to = positionIn(text, args.index(3, -1));
  const isLax = truthy(args.get(4));
  if (from < 1 || from > sizeOf(text) + 1) args.reject(2, `initial position ${outOf("string")}`);
  if (to > sizeOf(text)) args.reject(3, `final position ${outOf("string")}`);
  return countCodes(text, from, to, isLax);
}

function countCodes(text: string, from: number, to: number, isLax: boolean): Results {
  let count = 0;
  for (let offset = from - 1; offset < to; count++) {
    if (byteAt(text, offset) < 0x80) {
      offset++;
      continue;
    }
    const code = codeAt(text, offset, isLax);
    if (code < 0) return [undefined, offset + 1];
    offset += encodedLength(code);
  }
  return count;
}

export function codepoint(site: Site): Results {
  const args = new Arguments("utf8.codepoint", arguments);
  const text = args.string(1);
  const from = positionIn(text, args.index(2, 1));
  const to = positionIn(text, args.index(3, from));
  if (from < 1) args.reject(2, outOf("range"));
  if (to > sizeOf(text)) args.reject(3, outOf("range"));
  checkSliceLength(args, to - from + 1);
  const codes: number[] = [];
  for (let offset = from - 1; offset < to; ) {
    const code = codeAt(text, offset, truthy(args.get(4)));
    if (code < 0) fail(site, invalidCode);
    codes.push(code);
    offset += encodedLength(code);
  }
  return codes;
}

export function offset(site: Site): Results {
  const args = new Arguments("utf8.offset", arguments);
  const text = args.string(1);
  const count = args.index(2);
  let place = positionIn(text, args.index(3, count >= 0 ? 1 : sizeOf(text) + 1)) - 1;
  if (place < 0 || place > sizeOf(text)) args.reject(3, `position ${outOf("range")}`);
  if (count !== 0 && isContinuation(text, place)) fail(site, "initial position is a continuation byte");
  const step = count > 0 ? 1 : -1;
  for (let remaining = count > 0 ? count - 1 : -count; ; remaining--) {
    while (place > 0 && isContinuation(text, place)) place += step;
    if (remaining === 0)
      return uses.lua55 && current.state.edition >= 5.5 ? boundsAt(site, text, place) : place + 1;
    place += step;
    if (place < 0 || place > sizeOf(text)) return undefined;
  }
}

/** The positions of a character's first and last bytes. */
function boundsAt(site: Site, text: string, start: number): Results {
  if (isContinuation(text, start)) fail(site, "initial position is a continuation byte");
  let end = start + 1;
  if (byteAt(text, start) >= 0x80) while (isContinuation(text, end)) end++;
  return [start + 1, end];
}

export function codes(_site: Site): Results {
  const args = new Arguments("utf8.codes", arguments);
  const text = args.string(1);
  if (current.state.edition >= 5.4 && isContinuation(text, 0)) args.reject(1, invalidCode);
  return [truthy(args.get(2)) ? nextLaxCode : nextCode, text, 0];
}

function nextCode(_site: Site, text: LuaValue, previous: LuaValue): Results {
  if (typeof text === "string" && isSafe(previous) && previous >= 0 && previous + 1 < sizeOf(text)) {
    const code = byteAt(text, previous);
    if (code < 0x80 && !isContinuation(text, previous + 1)) return [previous + 1, code];
  }
  return codeAfter(slowPath("?", ...arguments), false);
}

function nextLaxCode(_site: Site): Results {
  return codeAfter(new Arguments("?", arguments), true);
}

function codeAfter(args: Arguments, isLax: boolean): Results {
  const isOld = current.state.edition < 5.4;
  const text = args.string(1);
  const previous = Number(exactInteger(toNumber(args.get(2)) ?? 0) ?? 0);
  let place = isOld ? Math.max(previous, 0) : previous;
  if (place > 0 || !isOld) while (isContinuation(text, place)) place++;
  if (place < 0 || place >= sizeOf(text)) return none;
  const code = codeAt(text, place, isLax);
  if (code < 0 || isContinuation(text, place + encodedLength(code))) fail(args.site, invalidCode);
  return [place + 1, code];
}
