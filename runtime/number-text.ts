// Numbers to text and back, in the running dialect.

import { integer, isSafe, maxInteger, minInteger, timesPowerOfTwo } from "./numbers.ts";
import { current } from "./state.ts";
import type { LuaNumber } from "./values.ts";

export function numberToString(value: LuaNumber): string {
  return typeof value === "bigint" || (isSafe(value) && current.state.hasIntegers)
    ? `${value}`
    : floatToString(typeof value === "number" ? value : value.λfloat);
}

function floatToString(value: number): string {
  const { hasIntegers } = current.state;
  const magnitude = Math.abs(value);
  const text = magnitude < Infinity ? fourteenDigits(magnitude) : nonFiniteText(value);
  const suffix = hasIntegers && !text.includes(".") && !/[en]/.test(text) ? ".0" : "";
  return (hasMinusSign(value) ? `-${text}` : text) + suffix;
}

/** JavaScript hides the sign of a NaN. Arithmetic on x86-64 makes negative ones, and LuaJIT shows no sign. */
export function hasMinusSign(value: number): boolean {
  return Number.isNaN(value) ? current.state.version !== "jit" : value < 0 || 1 / value < 0;
}

export function nonFiniteText(value: number): string {
  return Number.isNaN(value) ? "nan" : "inf";
}

function fourteenDigits(magnitude: number): string {
  if (magnitude < 1e14 && isSafe(magnitude)) return `${magnitude}`;
  if (magnitude >= 1e-4 && magnitude < 1e13) {
    let scale = 10;
    while (magnitude * scale < 1e13) scale *= 10;
    const scaled = magnitude * scale;
    const rounded = Math.round(scaled);
    // The product is inexact, but that can only mislead when it lands on a half.
    if (rounded - scaled !== 0.5) return `${rounded / scale}`;
  }
  return generalText(magnitude, 14, false);
}

/** JavaScript and LuaJIT round an exact half up, and C to even. `digits` ends at the place of 10^-decimals. */
function breakTie(digits: string, magnitude: number, decimals: number): string {
  const last = Number(digits.at(-1));
  const halves = magnitude * 2 ** (decimals + 1);
  const isTie = halves % 2 === 1 && (decimals >= 0 || halves % 5 ** -decimals === 0);
  return isTie && last % 2 === 1 && current.state.version !== "jit"
    ? digits.slice(0, -1) + (last - 1)
    : digits;
}

/** C's `%f`, for a finite number without its sign. */
export function fixedText(magnitude: number, decimals: number): string {
  if (magnitude >= 1e21) return BigInt(magnitude) + (0).toFixed(decimals).slice(1);
  // `toFixed` stops at 100 decimals, which only `%.99g` can exceed.
  if (decimals > 100) {
    const [digits, exponent] = magnitude.toExponential(98).split("e");
    return `0.${"0".repeat(-exponent - 1)}${digits.replace(".", "")}`;
  }
  return breakTie(magnitude.toFixed(decimals), magnitude, decimals);
}

/** C's `%e`, likewise. */
export function scientificText(magnitude: number, decimals: number): string {
  const [digits, exponent] = magnitude.toExponential(decimals).split("e");
  const rounded = breakTie(digits, magnitude, decimals - Number(exponent));
  return `${rounded}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** C's `%g`, likewise. */
export function generalText(magnitude: number, precision: number, keepsZeros: boolean): string {
  let text = scientificText(magnitude, precision - 1);
  const exponent = Number(text.split("e")[1]);
  if (exponent >= -4 && exponent < precision) text = fixedText(magnitude, precision - 1 - exponent);
  return keepsZeros || !text.includes(".") ? text : text.replace(/\.?0*(e.*)?$/, "$1");
}

export function parseNumber(text: string): LuaNumber | undefined {
  const { state } = current;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  if (/^-?\d+\.\d+$/.test(text)) return state.float(Number(text));
  const parts = /^[\t-\r ]*([-+]?)([\w.()][-+\w.()]*)[\t-\r ]*$/.exec(
    state.version === "5.1" ? text.split("\0", 1)[0] : text,
  );
  if (parts === null) return undefined;
  const [, sign, numeral] = parts;
  if (state.hasIntegers && /^(\d+|0x[\da-f]+)$/i.test(numeral)) {
    const whole = sign === "-" ? -BigInt(numeral) : BigInt(numeral);
    // A hexadecimal integer wraps around, and a decimal one becomes a float.
    if (/x/i.test(numeral) || (whole >= minInteger && whole <= maxInteger)) return integer(whole);
  }
  const magnitude = parseMagnitude(numeral.toLowerCase());
  return magnitude === undefined ? undefined : state.float(sign === "-" ? -magnitude : magnitude);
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
  if (edition > 5.1) return undefined;
  if (/^inf(inity)?$/.test(numeral)) return Infinity;
  if (version === "jit" && /^0b[01]{1,64}$/.test(numeral)) return Number(numeral);
  return numeral === "nan" || (version === "5.1" && /^nan\(\w*\)$/.test(numeral)) ? NaN : undefined;
}
