// Numerals: how far each dialect reads one, and what it is worth.

import type { LuaVersion } from "../../runtime/versions.ts";
import { type Dialect, dialectOf } from "./dialect.ts";

// Lua first takes everything that looks like a numeral, and only then asks whether it is one.
const extent52 = /\.?0x(?:p[+-]?[\da-f.]|[\da-f.])*(?:p[+-]?)?|(?:e[+-]?[\da-f.]|[\da-df.])*(?:e[+-]?)?/iy;
const extent54 = /(?:\.?0x(?:p[+-]?|[\da-f.])*|(?:e[+-]?|[\da-f.])*)[a-z_]?/iy;
const extents: Record<LuaVersion, RegExp> = {
  "5.1": /[\d.]+(?:e[+-]?)?\w*/iy,
  "5.2": extent52,
  "5.3": extent52,
  "5.4": extent54,
  "5.5": extent54,
  jit: /\.?0x(?:p[+-]|[\w.\x80-\xff])*|(?:e[+-]|[\w.\x80-\xff])*/iy,
};

/** The text of the numeral that starts at `start`, well formed or not. */
export function numeralText(source: string, start: number, dialect: Dialect): string {
  const extent = extents[dialect.version];
  extent.lastIndex = start;
  extent.test(source);
  return source.slice(start, extent.lastIndex);
}

const boxedInteger = /^(\d+|0x[\da-f]+|0b[01]+)(?:u?ll|llu)$/i;

/** What to do about a malformed numeral that LuaJIT would take. */
export function numeralHint(source: string, start: number, dialect: Dialect): string | undefined {
  const text = numeralText(source, start, dialectOf("jit"));
  if (/^[\d.]+i$/i.test(text)) return "an imaginary number needs LuaJIT's FFI, which is not supported";
  if (dialect.hasBoxedIntegers || !boxedInteger.test(text)) return undefined;
  return "this literal is from LuaJIT: use --lua jit";
}

/** A bigint for an integer, boxed or not, a number for a float, and `undefined` if the numeral is malformed. */
export function numeralValue(text: string, dialect: Dialect): bigint | number | undefined {
  if (/^\d+$/.test(text)) {
    const value = Number(text);
    if (!dialect.hasIntegers || value > 2 ** 63) return value;
    const integer = Number.isSafeInteger(value) ? BigInt(value) : BigInt(text);
    return integer < 2n ** 63n ? integer : value;
  }
  const boxed = dialect.hasBoxedIntegers && boxedInteger.exec(text);
  if (boxed) return BigInt(boxed[1]) < 2n ** 64n ? BigInt(boxed[1]) : undefined;
  const isLuaJit = dialect.version === "jit";
  if (isLuaJit && Number(/^(?:0x.*p|[\d.]+e)[+-]?(\d+)$/i.exec(text)?.[1]) >= 2 ** 20) return undefined;
  if (/^(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text)) return Number(text);
  if (isLuaJit && /^0b0*[01]{1,64}$/i.test(text)) return Number(text);
  const hexadecimal = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i.exec(text);
  if (!hexadecimal) return undefined;
  const [, whole, fraction = "", exponent = "0"] = hexadecimal;
  const digits = BigInt(`0x${whole}${fraction}`);
  if (dialect.hasIntegers && !/[.p]/i.test(text)) return BigInt.asIntN(64, digits);
  return scaled(digits, Number(exponent) - 4 * fraction.length);
}

/** The float nearest to `digits * 2^exponent`, rounded only once. */
function scaled(digits: bigint, exponent: number): number {
  const length = digits.toString(2).length;
  if (digits === 0n || length + exponent < -1074) return 0;
  const excess = Math.max(length - 53, -1074 - exponent, 0);
  const unit = 1n << BigInt(excess);
  const kept = digits / unit;
  const twiceDropped = 2n * (digits % unit);
  const roundsUp = twiceDropped > unit || (twiceDropped === unit && kept % 2n === 1n);
  const power = exponent + excess;
  if (power > 1023) return Number.POSITIVE_INFINITY;
  // Powers of two come from bigints because `**` is not exact in every engine.
  const powerOfTwo = (bits: number) => Number(1n << BigInt(bits));
  const mantissa = Number(roundsUp ? kept + 1n : kept);
  if (power >= 0) return mantissa * powerOfTwo(power);
  const half = -power >> 1;
  return mantissa / powerOfTwo(half) / powerOfTwo(-power - half);
}
