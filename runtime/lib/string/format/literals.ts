// `%q`: a value as Lua source.

import { byteAt, sizeOf, sliceOf } from "../../../engine/string-access.ts";
import { current } from "../../../state.ts";
import * as uses from "../../../uses.ts";
import { hasMinusSign, nonFiniteText } from "../../../values/number-text.ts";
import { isInteger, minInteger, toDouble } from "../../../values/numbers.ts";
import type { LuaNumber } from "../../../values/values.ts";
import { hexadecimalText } from "./numerals.ts";

export function quoteString(text: string): string {
  let quoted = '"';
  let copied = 0;
  for (let offset = 0, size = sizeOf(text); offset < size; offset++) {
    const code = byteAt(text, offset);
    if (code >= 32 && code !== 34 && code !== 92 && code !== 127) continue;
    quoted += sliceOf(text, copied, offset) + escapeAt(text, offset);
    copied = offset + 1;
  }
  return `${quoted}${sliceOf(text, copied)}"`;
}

function escapeAt(text: string, offset: number): string {
  const byte = text[offset];
  if (byte === '"' || byte === "\\" || byte === "\n") return `\\${byte}`;
  if (uses.olderDialects && current.state.version === "5.1")
    return byte === "\r" ? "\\r" : byte === "\0" ? "\\000" : byte;
  const following = text.charAt(offset + 1);
  return `\\${`${byte.charCodeAt(0)}`.padStart(following >= "0" && following <= "9" ? 3 : 1, "0")}`;
}

/** From 5.3 on. Floats are hexadecimal, so that they read back exactly. */
export function quoteNumber(value: LuaNumber): string {
  if (isInteger(value)) return value === minInteger ? "0x8000000000000000" : `${value}`;
  const double = toDouble(value);
  const sign = hasMinusSign(double) ? "-" : "";
  if (Number.isFinite(double)) return `${sign}0x${hexadecimalText(Math.abs(double))}`;
  if (uses.olderDialects && current.state.edition < 5.4) return sign + nonFiniteText(double);
  return Number.isNaN(double) ? "(0/0)" : `${sign}1e9999`;
}
