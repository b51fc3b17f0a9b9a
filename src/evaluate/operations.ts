// The cases of Lua's operations that can neither fail nor run a metamethod. They give up at any other.

import { nativeSite } from "../../runtime/calls/sites.ts";
import * as helpers from "../../runtime/helpers.ts";
import type { Operator } from "../../runtime/operators/arithmetic.ts";
import { metamethod } from "../../runtime/tables/metatables.ts";
import { rawGet, rawLength } from "../../runtime/tables/raw-access.ts";
import { Table } from "../../runtime/tables/table.ts";
import { isInteger } from "../../runtime/values/numbers.ts";
import { isNumber, type LuaValue, truthy } from "../../runtime/values/values.ts";
import type { BinaryOperator, Unary } from "../syntax/ast.ts";
import { giveUp } from "./giving-up.ts";

type Test = (left: LuaValue, right: LuaValue) => boolean;

const isText = (value: LuaValue) => typeof value === "string" || isNumber(value);
const lacks = (value: LuaValue, event: string) => metamethod(value, event) === undefined;

const numbers: Test = (left, right) => isNumber(left) && isNumber(right);
const divisible: Test = (left, right) => numbers(left, right) && right !== 0;
const integers: Test = (left, right) => isInteger(left) && isInteger(right);
const ordered: Test = (left, right) =>
  numbers(left, right) || (typeof left === "string" && typeof right === "string");
const equatable: Test = (left, right) => lacks(left, "__eq") && lacks(right, "__eq");

const operators: Record<Exclude<BinaryOperator, "and" | "or">, [Test, Operator]> = {
  "+": [numbers, helpers.add],
  "-": [numbers, helpers.subtract],
  "*": [numbers, helpers.multiply],
  "/": [numbers, helpers.divide],
  "^": [numbers, helpers.power],
  "//": [divisible, helpers.floorDivide],
  "%": [divisible, helpers.modulo],
  "&": [integers, helpers.bitAnd],
  "|": [integers, helpers.bitOr],
  "~": [integers, helpers.bitXor],
  "<<": [integers, helpers.shiftLeft],
  ">>": [integers, helpers.shiftRight],
  "..": [(left, right) => isText(left) && isText(right), helpers.concat],
  "==": [equatable, helpers.equal],
  "~=": [equatable, (site, left, right) => !helpers.equal(site, left, right)],
  "<": [ordered, helpers.lessThan],
  "<=": [ordered, helpers.lessEqual],
  ">": [ordered, (site, left, right) => helpers.lessThan(site, right, left)],
  ">=": [ordered, (site, left, right) => helpers.lessEqual(site, right, left)],
};

export function binary(operator: keyof typeof operators, left: LuaValue, right: LuaValue): LuaValue {
  const [isCertain, apply] = operators[operator];
  return isCertain(left, right) ? apply(nativeSite, left, right) : giveUp();
}

export function unary(operator: Unary["operator"], value: LuaValue): LuaValue {
  if (operator === "not") return !truthy(value);
  if (operator === "-") return isNumber(value) ? helpers.negate(nativeSite, value) : giveUp();
  if (operator === "~") return isInteger(value) ? helpers.bitNot(nativeSite, value) : giveUp();
  if (typeof value === "string") return value.length;
  return value instanceof Table && lacks(value, "__len") ? rawLength(value) : giveUp();
}

/** A longer chain of `__index` may be a loop. */
const longestChain = 20;

export function read(object: LuaValue, key: LuaValue): LuaValue {
  for (let table = object, steps = 0; table instanceof Table && steps < longestChain; steps++) {
    const value = rawGet(table, key);
    table = value === undefined ? metamethod(table, "__index") : undefined;
    if (table === undefined) return value;
  }
  return giveUp();
}

export function checkKey(key: LuaValue): LuaValue {
  return key === undefined || Number.isNaN(key) ? giveUp() : key;
}

export function writable(object: LuaValue): Table {
  return object instanceof Table && lacks(object, "__newindex") ? object : giveUp();
}
