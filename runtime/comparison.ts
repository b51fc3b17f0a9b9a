// Equality and order, with metamethods.

import { callable } from "./calls.ts";
import { fail } from "./errors.ts";
import { displayType, metamethod } from "./metatables.ts";
import type { Site } from "./sites.ts";
import { current } from "./state.ts";
import { andThen } from "./suspension.ts";
import { fieldsOf, Table } from "./table.ts";
import {
  Float,
  first,
  isNumber,
  type LuaNumber,
  type LuaValue,
  type Results,
  truthy,
  typeName,
  Userdata,
} from "./values.ts";

/** JavaScript compares a number with a bigint exactly, as Lua does a float with an integer. */
function comparable(value: LuaNumber): number | bigint {
  return value instanceof Float ? value.λfloat : value;
}

export function rawEqual(left: LuaValue, right: LuaValue): boolean {
  if (left === right) return true;
  // biome-ignore lint/suspicious/noDoubleEquals: only `==` compares a number with a bigint by value
  return isNumber(left) && isNumber(right) && comparable(left) == comparable(right);
}

function isTrue(results: Results): boolean {
  return truthy(first(results));
}

function isFalse(results: Results): boolean {
  return !isTrue(results);
}

/** The metamethod for a comparison. Older dialects want both operands to have the same one. */
function comparator(left: LuaValue, right: LuaValue, event: string, mustMatch: boolean): LuaValue {
  const handler = metamethod(left, event);
  if (!mustMatch) return handler ?? metamethod(right, event);
  return typeName(left) === typeName(right) && rawEqual(handler, metamethod(right, event))
    ? handler
    : undefined;
}

function hasEquality(table: Table): boolean {
  const metatable = table.λmeta;
  return metatable !== undefined && fieldsOf(metatable).__eq !== undefined;
}

export function equal(site: Site, left: LuaValue, right: LuaValue): boolean {
  if (left === right) return true;
  if (typeof left === "string" || left === undefined || right === undefined) return false;
  if (typeof left === "number" && typeof right === "number") return false;
  if (left instanceof Table) {
    if (!(right instanceof Table && (hasEquality(left) || hasEquality(right)))) return false;
  } else if (!(left instanceof Userdata && right instanceof Userdata)) {
    return rawEqual(left, right);
  }
  const handler = comparator(left, right, "__eq", !current.state.hasIntegers);
  return handler !== undefined && andThen(callable(handler)(site, left, right), isTrue);
}

function failToCompare(site: Site, left: LuaValue, right: LuaValue): never {
  const [x, y] = [displayType(left), displayType(right)];
  return fail(site, x === y ? `attempt to compare two ${x} values` : `attempt to compare ${x} with ${y}`);
}

export function lessThan(site: Site, left: LuaValue, right: LuaValue): boolean {
  if (typeof left === "string" && typeof right === "string") return left < right;
  if (isNumber(left) && isNumber(right)) return comparable(left) < comparable(right);
  const handler = comparator(left, right, "__lt", current.state.edition < 5.2);
  if (handler === undefined) failToCompare(site, left, right);
  return andThen(callable(handler)(site, left, right), isTrue);
}

export function lessEqual(site: Site, left: LuaValue, right: LuaValue): boolean {
  if (typeof left === "string" && typeof right === "string") return left <= right;
  if (isNumber(left) && isNumber(right)) return comparable(left) <= comparable(right);
  const mustMatch = current.state.edition < 5.2;
  const handler = comparator(left, right, "__le", mustMatch);
  if (handler !== undefined) return andThen(callable(handler)(site, left, right), isTrue);
  // `not (b < a)`. The 5.4 manual drops this rule, but the standard build keeps it for compatibility.
  const reversed = comparator(right, left, "__lt", mustMatch);
  if (reversed === undefined) failToCompare(site, left, right);
  return andThen(callable(reversed)(site, right, left), isFalse);
}
