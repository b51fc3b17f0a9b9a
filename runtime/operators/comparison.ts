// Equality and order, with metamethods.

import { callable } from "../calls/calls.ts";
import type { Site } from "../calls/sites.ts";
import { andThen } from "../coroutines/suspension.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import { displayType, metamethod } from "../tables/metatables.ts";
import { fieldsOf, isTable, type Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { BoxedInteger } from "../values/cdata.ts";
import { unbox } from "../values/numbers.ts";
import { typeName } from "../values/type-name.ts";
import {
  Float,
  first,
  type LuaFunction,
  type LuaValue,
  type Results,
  truthy,
  Userdata,
} from "../values/values.ts";

/** JavaScript compares a number with a bigint exactly, as Lua does a float with an integer. */
function isComparable(value: LuaValue): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

export function rawEqual(left: LuaValue, right: LuaValue): boolean {
  const x = unbox(left);
  const y = unbox(right);
  if (typeof x === "number" && typeof y === "number") return x === y;
  // biome-ignore lint/suspicious/noDoubleEquals: only `==` compares a number with a bigint by value
  return x === y || (isComparable(x) && isComparable(y) && x == y);
}

function isTrue(results: Results): boolean {
  return truthy(first(results));
}

function isFalse(results: Results): boolean {
  return !isTrue(results);
}

function hasBox(left: LuaValue, right: LuaValue): boolean {
  return left instanceof BoxedInteger || right instanceof BoxedInteger;
}

/** The metamethod for a comparison. Older dialects want both operands to have the same one. */
function comparator(left: LuaValue, right: LuaValue, event: string, mustMatch: boolean): LuaValue {
  // A boxed integer of LuaJIT is compared with anything, and its own metamethod decides.
  if (uses.boxedIntegers && hasBox(left, right))
    return metamethod(left instanceof BoxedInteger ? left : right, event);
  const handler = metamethod(left, event);
  if (!uses.olderDialects || !mustMatch) return handler ?? metamethod(right, event);
  return typeName(left) === typeName(right) && rawEqual(handler, metamethod(right, event))
    ? handler
    : undefined;
}

function hasEquality(table: Table): boolean {
  const metatable = table.λmeta;
  return metatable !== undefined && fieldsOf(metatable).__eq !== undefined;
}

export function equal(site: Site, left: LuaValue, right: LuaValue): boolean {
  if (uses.boxedIntegers && hasBox(left, right))
    return (comparator(left, right, "__eq", false) as LuaFunction)(site, left, right) as boolean;
  if (typeof left !== "object" || left instanceof Float) return rawEqual(left, right);
  return left === right || equalObjects(site, left, right);
}

function equalObjects(site: Site, left: LuaValue, right: LuaValue): boolean {
  const mayHaveHandler = isTable(left)
    ? isTable(right) && (hasEquality(left) || hasEquality(right))
    : left instanceof Userdata && right instanceof Userdata;
  if (!mayHaveHandler) return false;
  const handler = comparator(left, right, "__eq", !current.state.hasIntegers);
  return handler !== undefined && andThen(callable(handler)(site, left, right), isTrue);
}

function failToCompare(site: Site, left: LuaValue, right: LuaValue): never {
  const [x, y] = [displayType(left), displayType(right)];
  return fail(site, x === y ? `attempt to compare two ${x} values` : `attempt to compare ${x} with ${y}`);
}

export function lessThan(site: Site, left: LuaValue, right: LuaValue): boolean {
  const x = unbox(left);
  const y = unbox(right);
  if (typeof x === "number" && typeof y === "number") return x < y;
  if (typeof x === "string" && typeof y === "string") return x < y;
  return isComparable(x) && isComparable(y) ? x < y : lessThanByMetamethod(site, left, right);
}

function lessThanByMetamethod(site: Site, left: LuaValue, right: LuaValue): boolean {
  const handler = comparator(left, right, "__lt", current.state.edition < 5.2);
  if (handler === undefined) failToCompare(site, left, right);
  return andThen(callable(handler)(site, left, right), isTrue);
}

export function lessEqual(site: Site, left: LuaValue, right: LuaValue): boolean {
  const x = unbox(left);
  const y = unbox(right);
  if (typeof x === "number" && typeof y === "number") return x <= y;
  if (typeof x === "string" && typeof y === "string") return x <= y;
  return isComparable(x) && isComparable(y) ? x <= y : lessEqualByMetamethod(site, left, right);
}

function lessEqualByMetamethod(site: Site, left: LuaValue, right: LuaValue): boolean {
  const mustMatch = current.state.edition < 5.2;
  const handler = comparator(left, right, "__le", mustMatch);
  if (handler !== undefined) return andThen(callable(handler)(site, left, right), isTrue);
  // `not (b < a)`. The 5.4 manual drops this rule, but the standard build keeps it until 5.5.
  if (uses.lua55 && current.state.edition >= 5.5) failToCompare(site, left, right);
  const reversed = comparator(right, left, "__lt", mustMatch);
  if (reversed === undefined) failToCompare(site, left, right);
  return andThen(callable(reversed)(site, right, left), isFalse);
}
