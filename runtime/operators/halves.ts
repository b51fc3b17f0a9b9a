// A 64-bit integer as two 32-bit halves, on which the engine's own operators are fast.

import type { LuaInteger } from "../values.ts";

const word = 2 ** 32;

// Going through memory is several times faster than any bigint operator that could take a value apart.
const whole = /* @__PURE__ */ new BigInt64Array(1);
const halves = /* @__PURE__ */ (() => new Int32Array(whole.buffer))();
/** Which half comes first depends on the processor. */
const lowIndex = /* @__PURE__ */ (() => new Int32Array(BigInt64Array.of(1n).buffer).indexOf(1))();

export function high(value: LuaInteger): number {
  if (typeof value === "number") return Math.floor(value / word) | 0;
  whole[0] = value;
  return halves[1 - lowIndex];
}

export function low(value: LuaInteger): number {
  if (typeof value === "number") return value | 0;
  whole[0] = value;
  return halves[lowIndex];
}

/** Both halves are signed. */
export function join(highHalf: number, lowHalf: number): LuaInteger {
  if (highHalf < 0x200000 && (highHalf > -0x200000 || (highHalf === -0x200000 && lowHalf !== 0))) {
    return highHalf * word + (lowHalf >>> 0);
  }
  halves[lowIndex] = lowHalf;
  halves[1 - lowIndex] = highHalf;
  return whole[0];
}

/** The high half of the product of two low halves. The double's rounding error is far below the 0.5 added. */
export function productCarry(left: number, right: number): number {
  return (((left >>> 0) * (right >>> 0) - (Math.imul(left, right) >>> 0)) / word + 0.5) | 0;
}
