// A 64-bit integer as two 32-bit halves, on which the engine's own operators are fast.

import { isSafe } from "../values/numbers.ts";
import type { LuaInteger, LuaValue } from "../values/values.ts";

const word = 2 ** 32;

// Going through memory is several times faster than any bigint operator that could take a value apart.
const whole = /* @__PURE__ */ new BigInt64Array(1);
const halves = /* @__PURE__ */ (() => new Int32Array(whole.buffer))();
/** Which half comes first depends on the processor. */
const lowIndex = /* @__PURE__ */ (() => new Int32Array(BigInt64Array.of(1n).buffer).indexOf(1))();

/** Where `split` and `shiftHalves` leave their results, at index 0. */
export const highHalf = /* @__PURE__ */ (() => halves.subarray(1 - lowIndex))();
export const lowHalf = /* @__PURE__ */ (() => halves.subarray(lowIndex))();

/** Takes an integer apart and gives `null`, or gives any other value as it is. */
export function split(value: LuaValue): LuaValue | null {
  if (typeof value === "bigint") {
    whole[0] = value;
  } else if (isSafe(value)) {
    highHalf[0] = Math.floor(value / word);
    lowHalf[0] = value;
  } else {
    return value;
  }
  return null;
}

/** A logical shift: to the left for a positive count, to the right for a negative one. */
export function shiftHalves(top: number, bottom: number, count: number): void {
  // JavaScript takes a count modulo 32.
  if (count > 0) {
    highHalf[0] = count < 32 ? (top << count) | (bottom >>> -count) : count < 64 ? bottom << count : 0;
    lowHalf[0] = count < 32 ? bottom << count : 0;
  } else {
    const carried = count === 0 ? 0 : top << count;
    highHalf[0] = count > -32 ? top >>> -count : 0;
    lowHalf[0] = count > -32 ? (bottom >>> -count) | carried : count > -64 ? top >>> -count : 0;
  }
}

export function high(value: LuaInteger): number {
  if (typeof value === "number") return Math.floor(value / word) | 0;
  whole[0] = value;
  return highHalf[0];
}

export function low(value: LuaInteger): number {
  if (typeof value === "number") return value | 0;
  whole[0] = value;
  return lowHalf[0];
}

/** Both halves are signed. */
export function join(top: number, bottom: number): LuaInteger {
  if (top < 0x200000 && (top > -0x200000 || (top === -0x200000 && bottom !== 0))) {
    return top * word + (bottom >>> 0);
  }
  lowHalf[0] = bottom;
  highHalf[0] = top;
  return whole[0];
}

/** The high half of the product of two low halves. The double's rounding error is far below the 0.5 added. */
export function productCarry(left: number, right: number): number {
  return (((left >>> 0) * (right >>> 0) - (Math.imul(left, right) >>> 0)) / word + 0.5) | 0;
}
