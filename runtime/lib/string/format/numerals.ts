// The numeric conversions of C's `printf`.

import { sizeOf } from "../../../engine/string-access.ts";
import { current } from "../../../state.ts";
import * as uses from "../../../uses.ts";
import {
  breakTie,
  generalText,
  hasMinusSign,
  nonFiniteText,
  scientificText,
} from "../../../values/number-text.ts";
import { isWhole, timesPowerOfTwo } from "../../../values/numbers.ts";
import type { LuaInteger } from "../../../values/values.ts";
import { binaryExponent } from "../../binary-exponent.ts";
import type { Directive } from "./directives.ts";

export function padded({ flags, width }: Directive, text: string): string {
  if (sizeOf(text) >= width) return text;
  return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
}

/** Zeros go between the sign or base and the digits. */
function assemble(directive: Directive, lead: string, digits: string, allowsZeros: boolean): string {
  const { flags, width, conversion } = directive;
  const hasZeros = allowsZeros && flags !== "" && flags.includes("0") && !flags.includes("-");
  const text = padded(directive, lead + (hasZeros ? digits.padStart(width - lead.length, "0") : digits));
  return conversion < "a" ? text.toUpperCase() : text;
}

function signOf({ flags }: Directive, isNegative: boolean): string {
  if (isNegative) return "-";
  if (flags === "") return "";
  if (flags.includes("+")) return "+";
  return flags.includes(" ") ? " " : "";
}

export function formatSigned(directive: Directive, value: LuaInteger): string {
  if (!directive.hasModifiers) return `${value}`;
  const digits = withPrecision(directive, `${value < 0 ? -value : value}`);
  return assemble(directive, signOf(directive, value < 0), digits, directive.precision === undefined);
}

export function formatUnsigned(directive: Directive, value: LuaInteger): string {
  const { conversion, flags, precision } = directive;
  const radix = conversion === "o" ? 8 : conversion === "u" ? 10 : 16;
  let digits = withPrecision(
    directive,
    (value < 0 ? BigInt.asUintN(64, BigInt(value)) : value).toString(radix),
  );
  const showsRadix = flags !== "" && flags.includes("#");
  if (showsRadix && radix === 8 && digits[0] !== "0") digits = `0${digits}`;
  return assemble(
    directive,
    showsRadix && radix === 16 && value ? "0x" : "",
    digits,
    precision === undefined,
  );
}

function withPrecision({ precision }: Directive, digits: string): string {
  if (precision === undefined) return digits;
  return precision === 0 && digits === "0" ? "" : digits.padStart(precision, "0");
}

export function formatFloat(directive: Directive, value: number): string {
  const { conversion, flags } = directive;
  const isUnsigned = Number.isNaN(value) && current.state.version === "jit";
  const sign = isUnsigned ? "" : signOf(directive, hasMinusSign(value));
  if (!Number.isFinite(value)) return assemble(directive, sign, nonFiniteText(value), false);
  const keepsPoint = flags !== "" && flags.includes("#");
  let digits = floatDigits(directive, Math.abs(value), keepsPoint);
  if (keepsPoint && !digits.includes(".")) digits = digits.replace(/^\d+/, "$&.");
  return assemble(directive, conversion === "a" || conversion === "A" ? `${sign}0x` : sign, digits, true);
}

function floatDigits({ conversion, precision }: Directive, magnitude: number, keepsZeros: boolean): string {
  if (uses.rareFormats && (conversion === "a" || conversion === "A"))
    return hexadecimalText(magnitude, precision);
  switch (conversion) {
    case "f":
    case "F":
      return fixedText(magnitude, precision ?? 6);
    case "e":
    case "E":
      return scientificText(magnitude, precision ?? 6);
    default:
      return generalText(magnitude, Math.max(precision ?? 6, 1), keepsZeros);
  }
}

const scales = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

function fixedText(magnitude: number, decimals: number): string {
  const scale = scales[Math.min(decimals, 9)];
  const scaled = magnitude * scale;
  let rounded = Math.round(scaled);
  // The product is inexact, but that can only mislead when it lands on a half. `toFixed` is several times slower.
  const isHalf = rounded - scaled === 0.5;
  if (decimals <= 9 && scaled < 1e15 && (!isHalf || isWhole(magnitude * (2 << decimals)))) {
    if (isHalf && current.state.version !== "jit") rounded = 2 * Math.floor(rounded / 2);
    const whole = Math.floor(rounded / scale);
    return decimals === 0 ? `${whole}` : `${whole}.${`${rounded - whole * scale + scale}`.slice(1)}`;
  }
  if (magnitude >= 1e21) return BigInt(magnitude) + (0).toFixed(decimals).slice(1);
  return breakTie(magnitude.toFixed(decimals), magnitude, decimals);
}

/** C's `%a`, without the sign and the `0x`. */
export function hexadecimalText(magnitude: number, decimals?: number): string {
  // LuaJIT has its own `printf`, which normalises the smallest numbers and rounds a half up.
  const isJit = current.state.version === "jit";
  const exponent = magnitude === 0 ? 0 : Math.max(binaryExponent(magnitude), isJit ? -Infinity : -1022);
  let significand = timesPowerOfTwo(magnitude, -exponent);
  if (decimals !== undefined && decimals < 13) {
    const scaled = significand * 16 ** decimals;
    significand = (scaled % 2 === 0.5 && !isJit ? Math.floor(scaled) : Math.round(scaled)) / 16 ** decimals;
  }
  const [whole, fraction = ""] = significand.toString(16).split(".");
  const digits = fraction.padEnd(decimals ?? 0, "0");
  return `${whole}${digits && `.${digits}`}p${exponent < 0 ? "" : "+"}${exponent}`;
}
