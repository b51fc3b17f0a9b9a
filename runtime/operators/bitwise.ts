// The bitwise operators in full. They work on halves, so that only a result past 2^53 makes a bigint.

import type { Site } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import { metamethod, operandName } from "../tables/metatables.ts";
import { exactInteger, isInteger, isSafe } from "../values/numbers.ts";
import { isNumber, type LuaInteger, type LuaNumber, type LuaValue } from "../values/values.ts";
import { applyMetamethod, type Operator, toNumber } from "./arithmetic.ts";
import { high, highHalf, join, low, lowHalf, shiftHalves } from "./halves.ts";
import { isWord } from "./inline-support.ts";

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

// Each of these has a short front for the integers that a double holds, which the engine can inline.

export function bitAnd(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  return isSafe(left) && isWord(right) ? (left & right) >>> 0 : andOthers(site, left, right);
}

function andOthers(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isInteger(left) && isInteger(right)) return join(high(left) & high(right), low(left) & low(right));
  return onOtherTypes(site, left, right, "__band", bitAnd);
}

export function bitOr(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  return isWord(left) && isWord(right) ? (left | right) >>> 0 : orOthers(site, left, right);
}

function orOthers(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isInteger(left) && isInteger(right)) return join(high(left) | high(right), low(left) | low(right));
  return onOtherTypes(site, left, right, "__bor", bitOr);
}

export function bitXor(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  return isWord(left) && isWord(right) ? (left ^ right) >>> 0 : xorOthers(site, left, right);
}

function xorOthers(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isInteger(left) && isInteger(right)) return join(high(left) ^ high(right), low(left) ^ low(right));
  return onOtherTypes(site, left, right, "__bxor", bitXor);
}

export function bitNot(site: Site, value: LuaValue): LuaValue {
  if (isInteger(value)) return join(~high(value), ~low(value));
  return onOtherTypes(site, value, value, "__bnot", bitNot);
}

const powersOfTwo = /* @__PURE__ */ Float64Array.from({ length: 64 }, (_, count) => 2 ** count);

function isShort(count: LuaValue): count is number {
  return typeof count === "number" && (count & 63) === count;
}

function shift(value: LuaInteger, count: number): LuaInteger {
  shiftHalves(high(value), low(value), count);
  return join(highHalf[0], lowHalf[0]);
}

export function shiftLeft(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  const product = isSafe(left) && isShort(right) && left * powersOfTwo[right];
  return isSafe(product) ? product : shiftOthersLeft(site, left, right);
}

function shiftOthersLeft(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isInteger(left) && isInteger(right)) return shift(left, Number(right));
  return onOtherTypes(site, left, right, "__shl", shiftLeft);
}

export function shiftRight(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  return isSafe(left) && left >= 0 && isShort(right)
    ? Math.floor(left / powersOfTwo[right])
    : shiftOthersRight(site, left, right);
}

function shiftOthersRight(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (isInteger(left) && isInteger(right)) return shift(left, 0 - Number(right));
  return onOtherTypes(site, left, right, "__shr", shiftRight);
}
