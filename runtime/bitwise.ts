// The bitwise operators in full. Safe integers are split in two halves, so that only wider ones need a bigint.

import { applyMetamethod, type Operator, toNumber } from "./arithmetic.ts";
import { fail } from "./errors.ts";
import { metamethod, operandName } from "./metatables.ts";
import { exactInteger, integer, isInteger, isSafe, narrow, signed, unsigned, wide } from "./numbers.ts";
import type { Site } from "./sites.ts";
import { current } from "./state.ts";
import { isNumber, type LuaInteger, type LuaNumber, type LuaValue } from "./values.ts";

const word = 2 ** 32;

/** Looked up because the engine's `2 ** n` is a slow call. */
const powersOfTwo = /* @__PURE__ */ Float64Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);

function operand(value: LuaValue): LuaNumber | undefined {
  return isNumber(value) || current.state.edition < 5.4 ? toNumber(value) : undefined;
}

function onOtherTypes(
  site: Site,
  left: LuaValue,
  right: LuaValue,
  event: string,
  operator: Operator,
): LuaValue {
  const x = operand(left);
  const y = operand(right);
  if (x !== undefined && y !== undefined) {
    const exactLeft = exactInteger(x);
    const exactRight = exactInteger(y);
    if (exactLeft !== undefined && exactRight !== undefined) return operator(site, exactLeft, exactRight);
    if ((metamethod(left, event) ?? metamethod(right, event)) === undefined) {
      const name = operandName(site, exactLeft === undefined ? 0 : 1);
      fail(site, `number${name ? ` (${name})` : ""} has no integer representation`);
    }
  }
  const acceptable = (value: LuaValue) => operand(value) !== undefined;
  return applyMetamethod(site, left, right, event, "perform bitwise operation on", acceptable);
}

function high(value: number): number {
  return Math.floor(value / word);
}

function join(highHalf: number, lowHalf: number): LuaInteger {
  const value = highHalf * word + (lowHalf >>> 0);
  return value > -(2 ** 53) ? value : BigInt(value);
}

export function bitAnd(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isSafe(left) && isSafe(right)) return join(high(left) & high(right), left & right);
  if (isInteger(left) && isInteger(right)) return narrow(signed(64, wide(left) & wide(right)));
  return onOtherTypes(site, left, right, "__band", bitAnd);
}

export function bitOr(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isSafe(left) && isSafe(right)) return join(high(left) | high(right), left | right);
  if (isInteger(left) && isInteger(right)) return narrow(signed(64, wide(left) | wide(right)));
  return onOtherTypes(site, left, right, "__bor", bitOr);
}

export function bitXor(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isSafe(left) && isSafe(right)) return join(high(left) ^ high(right), left ^ right);
  if (isInteger(left) && isInteger(right)) return narrow(signed(64, wide(left) ^ wide(right)));
  return onOtherTypes(site, left, right, "__bxor", bitXor);
}

export function bitNot(site: Site, value: LuaValue): LuaValue {
  if (isSafe(value)) return join(~high(value), ~value);
  return typeof value === "bigint" ? integer(~value) : onOtherTypes(site, value, value, "__bnot", bitNot);
}

/** A logical shift: to the left for a positive count, to the right for a negative one. */
function shift(value: LuaInteger, count: number): LuaInteger {
  if (count <= -64 || count >= 64) return 0;
  if (count >= 0) {
    if (typeof value === "number" && isSafe(value * powersOfTwo[count])) return value * powersOfTwo[count];
    return integer(wide(value) << BigInt(count));
  }
  if (typeof value === "number" && value >= 0) return Math.floor(value / powersOfTwo[-count]);
  return integer(unsigned(64, wide(value)) >> BigInt(-count));
}

export function shiftLeft(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isInteger(left) && isInteger(right)) return shift(left, Number(right));
  return onOtherTypes(site, left, right, "__shl", shiftLeft);
}

export function shiftRight(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isInteger(left) && isInteger(right)) return shift(left, 0 - Number(right));
  return onOtherTypes(site, left, right, "__shr", shiftRight);
}
