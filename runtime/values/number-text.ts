// Numbers to text and back, in the running dialect.

import { byteAt, sizeOf } from "../engine/string-access.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import { integer, isSafe, maxInteger, minInteger, timesPowerOfTwo } from "./numbers.ts";
import type { LuaNumber } from "./values.ts";

export function numberToString(value: LuaNumber): string {
  return typeof value === "bigint" || (isSafe(value) && current.state.hasIntegers)
    ? `${value}`
    : floatToString(typeof value === "number" ? value : value.λfloat);
}

function floatToString(value: number): string {
  const { hasIntegers } = current.state;
  const magnitude = Math.abs(value);
  const text =
    magnitude < Infinity
      ? uses.lua55 && current.state.edition >= 5.5
        ? exactText(magnitude)
        : generalText(magnitude, 14)
      : nonFiniteText(value);
  const suffix = hasIntegers && !text.includes(".") && !/[en]/.test(text) ? ".0" : "";
  return (hasMinusSign(value) ? `-${text}` : text) + suffix;
}

/** 5.5 takes 15 digits if they read back as the same number, and otherwise 17. */
function exactText(magnitude: number): string {
  const text = generalText(magnitude, 15);
  return Number(text) === magnitude ? text : generalText(magnitude, 17);
}

/** JavaScript hides the sign of a NaN. Arithmetic on x86-64 makes negative ones, and LuaJIT shows no sign. */
export function hasMinusSign(value: number): boolean {
  return Number.isNaN(value) ? current.state.version !== "jit" : value < 0 || 1 / value < 0;
}

export function nonFiniteText(value: number): string {
  return Number.isNaN(value) ? "nan" : "inf";
}

/** JavaScript and LuaJIT round an exact half up, and C to even. `digits` ends at the place of 10^-decimals. */
export function breakTie(digits: string, magnitude: number, decimals: number): string {
  const last = digits.charCodeAt(digits.length - 1) - 48;
  if (last % 2 === 0) return digits;
  const halves = magnitude * 2 ** (decimals + 1);
  const isTie = halves % 2 === 1 && (decimals >= 0 || halves % 5 ** -decimals === 0);
  return isTie && !(uses.luajit && current.state.version === "jit")
    ? digits.slice(0, -1) + (last - 1)
    : digits;
}

/** C's `%e`, for a finite number without its sign. */
export function scientificText(magnitude: number, decimals: number): string {
  const text = magnitude.toExponential(decimals);
  const mark = text.indexOf("e");
  const digits = breakTie(text.slice(0, mark), magnitude, decimals - Number(text.slice(mark + 1)));
  return `${digits}e${text[mark + 1]}${text.slice(mark + 2).padStart(2, "0")}`;
}

/** `digits / scale`, for a power of ten. The engine prints a small integer many times faster than a fraction. */
function decimalText(digits: number, scale: number): string {
  const whole = Math.floor(digits / scale);
  const fraction = digits - whole * scale;
  for (let places = 10; places <= 1e8 && whole < 1e9 && fraction > 0; places *= 10) {
    const shown = fraction / (scale / places);
    if (shown === Math.floor(shown)) return `${whole | 0}.${`${(places + shown) | 0}`.slice(1)}`;
  }
  return `${digits / scale}`;
}

/** C's `%g`, likewise. */
export function generalText(magnitude: number, precision: number, keepsZeros = false): string {
  if (!keepsZeros && precision <= 17) {
    let limit = 1;
    for (let count = 0; count < precision; count++) limit *= 10;
    if (magnitude < limit && isSafe(magnitude)) return `${magnitude}`;
    if (precision <= 15 && magnitude >= 1e-4 && magnitude < limit / 10) {
      let scale = 10;
      while (magnitude * scale < limit / 10) scale *= 10;
      const scaled = magnitude * scale;
      const rounded = Math.round(scaled);
      // The product is inexact, but that can only mislead when it lands on a half.
      if (rounded - scaled !== 0.5) return decimalText(rounded, scale);
    }
  }
  const text = scientificText(magnitude, precision - 1);
  const mark = text.indexOf("e");
  const exponent = Number(text.slice(mark + 1));
  const isScientific = exponent < -4 || exponent >= precision;
  let digits = text.slice(0, mark);
  if (!isScientific && exponent < 0) {
    digits = "0.000".slice(0, 1 - exponent) + digits[0] + digits.slice(2);
  } else if (!isScientific && exponent > 0) {
    const point = exponent + 2;
    digits = digits[0] + digits.slice(2, point) + (point < mark ? `.${digits.slice(point)}` : "");
  }
  if (!keepsZeros && digits.endsWith("0") && digits.includes(".")) digits = digits.replace(/\.?0+$/, "");
  return isScientific ? digits + text.slice(mark) : digits;
}

export function parseNumber(text: string): LuaNumber | undefined {
  const { state } = current;
  const short = shortDecimal(text);
  if (short !== undefined) return short;
  // Programs ask whether a word or a sign is a number. Only 5.1 has numerals that start with a letter: `inf` and `nan`.
  if (text === "") return undefined;
  const lead = byteAt(text, 0);
  if ((lead > 57 || (lead > 32 && lead < 43)) && state.edition > 5.1) return undefined;
  if (/^-?\d+(\.\d+|(\.\d+)?[eE][-+]?\d+)$/.test(text)) return state.float(Number(text));
  if (/^[\t-\r ]*(\d{1,15}|0x[\da-f]{1,13})[\t-\r ]*$/i.test(text)) return Number(text);
  const parts = /^[\t-\r ]*([-+]?)([\w.()][-+\w.()]*)[\t-\r ]*$/.exec(
    uses.olderDialects && state.version === "5.1" ? text.split("\0", 1)[0] : text,
  );
  if (parts === null) return undefined;
  const [, sign, numeral] = parts;
  if (state.hasIntegers && /^(\d+|0x[\da-f]+)$/i.test(numeral)) {
    const exact = sign === "-" ? -BigInt(numeral) : BigInt(numeral);
    // A hexadecimal integer wraps around, and a decimal one becomes a float.
    if (/x/i.test(numeral) || (exact >= minInteger && exact <= maxInteger)) return integer(exact);
  }
  const magnitude = parseMagnitude(numeral.toLowerCase());
  return magnitude === undefined ? undefined : state.float(sign === "-" ? -magnitude : magnitude);
}

/** The commonest numerals. Their digits and the power of ten are exact, so one division rounds correctly. */
function shortDecimal(text: string): LuaNumber | undefined {
  const size = sizeOf(text);
  const start = size > 1 && byteAt(text, 0) === 45 && byteAt(text, 1) !== 48 ? 1 : 0;
  if (size === 0 || size > 15) return undefined;
  let digits = 0;
  let scale = 0;
  for (let offset = start; offset < size; offset++) {
    const code = byteAt(text, offset);
    if (code === 46 && scale === 0 && offset > start) {
      scale = 1;
    } else {
      if (code < 48 || code > 57) return undefined;
      digits = digits * 10 + code - 48;
      scale *= 10;
    }
  }
  const value = start === 0 ? digits : -digits;
  return scale === 0 ? value : current.state.float(value / scale);
}

function parseMagnitude(numeral: string): number | undefined {
  if (/^(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/.test(numeral)) return Number(numeral);
  const hexadecimal = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([-+]?\d+))?$/.exec(numeral);
  if (hexadecimal !== null) {
    const [, whole, fraction = "", exponent = 0] = hexadecimal;
    const digits = (whole + fraction).replace(/^0+/, "");
    const dropped = digits.slice(30);
    return timesPowerOfTwo(
      Number(`0x0${digits.slice(0, 30)}`),
      Number(exponent) + 4 * (dropped.length - fraction.length),
    );
  }
  const { edition, version } = current.state;
  if (!uses.olderDialects || edition > 5.1) return undefined;
  if (/^inf(inity)?$/.test(numeral)) return Infinity;
  if (version === "jit" && /^0b[01]{1,64}$/.test(numeral)) return Number(numeral);
  return numeral === "nan" || (version === "5.1" && /^nan\(\w*\)$/.test(numeral)) ? NaN : undefined;
}
