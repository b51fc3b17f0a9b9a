// The small tests and operations that compiled fast paths are made of. The engine inlines each of them.

import { isSafe, isWhole } from "../values/numbers.ts";
import type { LuaFunction, LuaValue } from "../values/values.ts";

export const floor = Math.floor;
export const multiplyWords = Math.imul;

/** Whether JavaScript's sum, difference or product of two bare numbers is Lua's too, and in the right form. */
export function isExact(result: number, left: number, right: number): boolean {
  return isSafe(result) ? isSafe(left) && isSafe(right) : !isWhole(result);
}

/** An integer from 0 to 2^32 - 1. */
export function isWord(value: LuaValue): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

/** An integer from 0 to 31. */
export function isCount(value: LuaValue): boolean {
  return typeof value === "number" && (value & 31) === value;
}

/** Whether two values that are not identical could still be equal. */
export function mayEqual(left: LuaValue, right: LuaValue): boolean {
  if (typeof left === "number") return typeof right !== "number" && right !== undefined;
  return typeof left !== "string" && left !== undefined && right !== undefined;
}

/** Before 5.2, a function starts with the environment of the function that makes it. */
export function withEnvironment(
  closure: LuaFunction & { λenv?: LuaValue },
  environment: LuaValue,
): LuaFunction {
  closure.λenv = environment;
  return closure;
}

/** Marks a function whose first parameter is `self`, so that JavaScript can call it as `table.name()`. */
export function method(closure: LuaFunction & { λmethod?: true }): LuaFunction {
  closure.λmethod = true;
  return closure;
}
