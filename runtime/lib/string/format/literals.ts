// `%q`: a value as Lua source.

import { hasMinusSign, nonFiniteText } from "../../../number-text.ts";
import { isInteger, minInteger, toDouble } from "../../../numbers.ts";
import { current } from "../../../state.ts";
import type { LuaNumber } from "../../../values.ts";
import { hexadecimalText } from "./numerals.ts";

const needsEscape = /[^ !#-[\]-~\x80-\xff]/g;

export function quoteString(text: string): string {
  if (!needsEscape.test(text)) return `"${text}"`;
  const isOld = current.state.version === "5.1";
  const escaped = text.replace(needsEscape, (byte, offset) => {
    if (byte === '"' || byte === "\\" || byte === "\n") return `\\${byte}`;
    if (isOld) return { "\r": "\\r", "\0": "\\000" }[byte] ?? byte;
    const following = text.charAt(offset + 1);
    return `\\${`${byte.charCodeAt(0)}`.padStart(following >= "0" && following <= "9" ? 3 : 1, "0")}`;
  });
  return `"${escaped}"`;
}

/** From 5.3 on. Floats are hexadecimal, so that they read back exactly. */
export function quoteNumber(value: LuaNumber): string {
  if (isInteger(value)) return value === minInteger ? "0x8000000000000000" : `${value}`;
  const double = toDouble(value);
  const sign = hasMinusSign(double) ? "-" : "";
  if (Number.isFinite(double)) return `${sign}0x${hexadecimalText(Math.abs(double))}`;
  if (current.state.edition < 5.4) return sign + nonFiniteText(double);
  return Number.isNaN(double) ? "(0/0)" : `${sign}1e9999`;
}
