// The arithmetic operators in full. Compiled code handles the common cases inline and calls these for the rest.

import { callable } from "../calls/calls.ts";
import type { Site } from "../calls/sites.ts";
import { andThen } from "../coroutines/suspension.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import { metamethod, operandName, typeFailure } from "../tables/metatables.ts";
import type { Fields, Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { parseNumber } from "../values/number-text.ts";
import { float, integer, isInteger, isSafe, isWhole, toDouble, unbox, wide } from "../values/numbers.ts";
import { first, isNumber, type LuaInteger, type LuaNumber, type LuaValue } from "../values/values.ts";

export type Operator = (site: Site, left: LuaValue, right: LuaValue) => LuaValue;

/** A number, or the number that a string spells. */
export function toNumber(value: LuaValue): LuaNumber | undefined {
  if (typeof value === "string") return parseNumber(value);
  return isNumber(value) ? value : undefined;
}

/** Calls the metamethod of either operand. Without one, blames the first operand that is not `acceptable`. */
export function applyMetamethod(
  site: Site,
  left: LuaValue,
  right: LuaValue,
  event: string,
  action: string,
  acceptable: (value: LuaValue) => boolean,
  position = 0,
): LuaValue {
  const handler = metamethod(left, event) ?? metamethod(right, event);
  if (handler !== undefined) return andThen(callable(handler)(site, left, right), first);
  const blamed = acceptable(left) ? 1 : 0;
  throw typeFailure(site, action, blamed ? right : left, operandName(site, position + blamed));
}

/** In 5.4 strings take part through their metamethods. Before, they are converted here: to floats in 5.3. */
function operand(value: LuaValue): LuaNumber | undefined {
  if (!uses.olderDialects || typeof value !== "string" || current.state.edition >= 5.4)
    return isNumber(value) ? value : undefined;
  const number = parseNumber(value);
  return number === undefined ? undefined : current.state.float(toDouble(number));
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
  if (x !== undefined && y !== undefined) return operator(site, x, y);
  return applyMetamethod(site, left, right, event, "perform arithmetic on", isOperand);
}

function isOperand(value: LuaValue): boolean {
  return operand(value) !== undefined;
}

/** A table's metamethods, and nothing for any other value. Reading one by its name is quicker than `metamethod`. */
function eventsOf(value: LuaValue): Fields | undefined {
  return (value as Table | undefined)?.λmeta as Fields | undefined;
}

function areIntegers(left: LuaNumber, right: LuaNumber): boolean {
  return isInteger(left) && isInteger(right) && current.state.hasIntegers;
}

/** Only for integers. */
function big(value: LuaNumber): bigint {
  return wide(value as LuaInteger);
}

/**
 * The sum, difference or product of two values in its right form, given that of their doubles. Gives nothing for
 * integers whose result has no safe form.
 */
function inForm(result: number, left: LuaValue, right: LuaValue): LuaValue {
  if (!isWhole(result) || !current.state.hasIntegers) return result;
  if (!isSafe(left) || !isSafe(right)) return float(result);
  // Adding zero turns -0, which no integer is, into 0.
  return isSafe(result) ? result + 0 : undefined;
}

// Each of these has a short front that the engine can inline. Cutting a bigint result to 64 bits where it is
// computed lets the engine compute it in a machine word.

export function add(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  const x = unbox(left);
  const y = unbox(right);
  const result = typeof x === "number" && typeof y === "number" ? inForm(x + y, left, right) : undefined;
  return result ?? addOthers(site, left, right);
}

function addOthers(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  const handler = eventsOf(left)?.__add;
  if (typeof handler === "function") return andThen(handler(site, left, right), first);
  if (isInteger(left) && isInteger(right)) return integer(BigInt.asIntN(64, wide(left) + wide(right)));
  if (isNumber(left) && isNumber(right)) return float(toDouble(left) + toDouble(right));
  return onOtherTypes(site, left, right, "__add", add);
}

export function subtract(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  const x = unbox(left);
  const y = unbox(right);
  const result = typeof x === "number" && typeof y === "number" ? inForm(x - y, left, right) : undefined;
  return result ?? subtractOthers(site, left, right);
}

function subtractOthers(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  const handler = eventsOf(left)?.__sub;
  if (typeof handler === "function") return andThen(handler(site, left, right), first);
  if (isInteger(left) && isInteger(right)) return integer(BigInt.asIntN(64, wide(left) - wide(right)));
  if (isNumber(left) && isNumber(right)) return float(toDouble(left) - toDouble(right));
  return onOtherTypes(site, left, right, "__sub", subtract);
}

export function multiply(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  const x = unbox(left);
  const y = unbox(right);
  const result = typeof x === "number" && typeof y === "number" ? inForm(x * y, left, right) : undefined;
  return result ?? multiplyOthers(site, left, right);
}

function multiplyOthers(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  const handler = eventsOf(left)?.__mul;
  if (typeof handler === "function") return andThen(handler(site, left, right), first);
  if (isInteger(left) && isInteger(right)) return integer(BigInt.asIntN(64, wide(left) * wide(right)));
  if (isNumber(left) && isNumber(right)) return float(toDouble(left) * toDouble(right));
  return onOtherTypes(site, left, right, "__mul", multiply);
}

export function divide(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (!isNumber(left) || !isNumber(right)) return onOtherTypes(site, left, right, "__div", divide);
  return current.state.float(toDouble(left) / toDouble(right));
}

/** C's `pow`, which differs from `**` where the base is 1 or -1. */
export function floatPower(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

export function power(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (!isNumber(left) || !isNumber(right)) return onOtherTypes(site, left, right, "__pow", power);
  return current.state.float(floatPower(toDouble(left), toDouble(right)));
}

export function floorDivide(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (!isNumber(left) || !isNumber(right)) return onOtherTypes(site, left, right, "__idiv", floorDivide);
  if (!areIntegers(left, right)) return float(Math.floor(toDouble(left) / toDouble(right)));
  if (right === 0) fail(site, "attempt to divide by zero");
  // The quotient of two safe integers never rounds up to a whole number.
  if (typeof left === "number" && typeof right === "number") return Math.floor(left / right) + 0;
  const x = big(left);
  const y = big(right);
  return integer(x / y - (x % y !== 0n && x < 0n !== y < 0n ? 1n : 0n));
}

/** Whether a division gives their exact remainder. Past 32 bits, and on doubles, the engine's `%` is a slow call. */
function isNaturalPair(dividend: LuaValue, divisor: LuaValue): boolean {
  return isSafe(dividend) && isSafe(divisor) && dividend >= 0 && divisor > 0;
}

/** A zero keeps its sign. */
function naturalModulo(dividend: number, divisor: number): number {
  return dividend < divisor ? dividend : flooredModulo(dividend, divisor);
}

export function floatModulo(left: number, right: number): number {
  if (isNaturalPair(left, right)) return naturalModulo(left, right);
  const remainder = left % right;
  if (!(remainder > 0 ? right < 0 : remainder < 0 && right > 0)) return remainder;
  // 5.3 compares the signs by a product, which can underflow.
  return remainder * right === 0 && current.state.edition === 5.3 ? remainder : remainder + right;
}

/** `%` before 5.3. */
export function flooredModulo(left: number, right: number): number {
  return left - Math.floor(left / right) * right;
}

export function modulo(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  const x = unbox(left);
  const y = unbox(right);
  if (!isNaturalPair(x, y)) return moduloOthers(site, left, right);
  const remainder = naturalModulo(x as number, y as number);
  // A bare zero has a sign only before 5.3, where a remainder does not keep it.
  return typeof left === "number" && typeof right === "number" ? remainder + 0 : float(remainder);
}

function moduloOthers(site: Site, left: LuaValue, right: LuaValue): LuaValue {
  if (!isNumber(left) || !isNumber(right)) return onOtherTypes(site, left, right, "__mod", modulo);
  if (!areIntegers(left, right)) {
    const x = toDouble(left);
    const y = toDouble(right);
    return !uses.olderDialects || current.state.hasIntegers ? float(floatModulo(x, y)) : flooredModulo(x, y);
  }
  if (right === 0) fail(site, "attempt to perform 'n%0'");
  if (typeof left === "number" && typeof right === "number") return floatModulo(left, right) + 0;
  const divisor = big(right);
  const remainder = big(left) % divisor;
  return integer(remainder !== 0n && remainder < 0n !== divisor < 0n ? remainder + divisor : remainder);
}

export function negate(site: Site, value: LuaValue): LuaValue {
  if (!isNumber(value)) return onOtherTypes(site, value, value, "__unm", negate);
  if (!areIntegers(value, value)) return current.state.float(-toDouble(value));
  return typeof value === "bigint" ? integer(-value) : 0 - (value as number);
}
