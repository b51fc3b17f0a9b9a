// Conversions between the forms of a number.

import { Float, type LuaInteger, type LuaNumber, type LuaValue } from "./values.ts";

export const isSafe = Number.isSafeInteger as (value: unknown) => value is number;
export const isWhole = Number.isInteger;

export const maxInteger = 0x7fffffffffffffffn;
export const minInteger = -0x8000000000000000n;

/** Small whole floats are common, and a box is two allocations. */
const smallFloats = /* @__PURE__ */ new Array<Float | undefined>(1024).fill(undefined);

function box(value: number): Float {
  if ((value & 1023) !== value || Object.is(value, -0)) return new Float(value);
  smallFloats[value] ??= new Float(value);
  return smallFloats[value];
}

/** The Lua float with this value, from 5.3 on. Code for every dialect uses `State.float`. */
export function float(value: number): number | Float {
  return isSafe(value) ? box(value) : value;
}

/** The Lua integer with this value, wrapped to 64 bits. */
export function integer(value: bigint): LuaInteger {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped > 0x1fffffffffffffn || wrapped < -0x1fffffffffffffn ? wrapped : Number(wrapped);
}

export function wide(value: LuaInteger): bigint {
  return typeof value === "bigint" ? value : BigInt(value);
}

/** Whether a value has the integer subtype. Meaningful from 5.3 on. */
export function isInteger(value: LuaValue): value is LuaInteger {
  return typeof value === "bigint" || isSafe(value);
}

/** The number inside a boxed float, or any other value as it is. */
export function unbox(value: LuaValue): LuaValue {
  return typeof value === "object" && value instanceof Float ? value.λfloat : value;
}

export function toDouble(value: LuaNumber): number {
  if (typeof value === "number") return value;
  return typeof value === "bigint" ? Number(value) : value.λfloat;
}

/** The integer that equals a double, if there is one. */
export function floatToInteger(value: number): LuaInteger | undefined {
  if (isSafe(value)) return value + 0;
  return isWhole(value) && value >= -(2 ** 63) && value < 2 ** 63 ? BigInt(value) : undefined;
}

/** The integer that equals a number, if there is one. */
export function exactInteger(value: LuaNumber): LuaInteger | undefined {
  return typeof value === "bigint" ? value : floatToInteger(toDouble(value));
}

/** C's `ldexp`. It takes three steps because the power itself may be out of a double's range. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  const bounded = Math.max(-2200, Math.min(exponent, 2200));
  const third = Math.trunc(bounded / 3);
  return value * 2 ** third * 2 ** third * 2 ** (bounded - 2 * third);
}

// A variable that is expected to hold floats is kept "loose": there, every bare number is a float and
// every integer is a bigint. Arithmetic on it then needs no check of its result.

export function loosen(value: LuaValue): LuaValue {
  if (value instanceof Float) return value.λfloat;
  return isSafe(value) ? BigInt(value) : value;
}

export function tighten(value: LuaValue): LuaValue {
  if (typeof value === "number") return float(value);
  return typeof value === "bigint" ? integer(value) : value;
}

// A value that is only likely to be a float is kept in two variables: see src/lower/numbers/mixed-numbers.ts.

/** The double of a value, or NaN where doubles will not do. */
export function real(value: LuaValue): number {
  if (typeof value === "number") return value;
  return value instanceof Float ? value.λfloat : Number.NaN;
}

export function untag(tag: LuaValue | null, double: number): LuaValue {
  return tag === null ? float(double) : tag;
}
