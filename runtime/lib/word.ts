// Arguments as 32-bit words: those of `bit` and `bit32`, and those that Lua keeps in a C `int`.

import { current } from "../state.ts";
import * as uses from "../uses.ts";
import type { LuaValue } from "../values/values.ts";
import type { Arguments } from "./arguments.ts";

/** A number whose low bits JavaScript's operators and Lua agree on, signed or not. */
export function isBits(value: LuaValue): value is number {
  return typeof value === "number" && Math.floor(value) === value && Math.abs(value) < 2 ** 51;
}

const shifter = 2 ** 52 + 2 ** 51;
const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** As in 5.2 and LuaJIT: the addition rounds a half to even, and leaves the result in the double's low bits. */
export function roundToBits(value: number): number {
  bits.setFloat64(0, value + shifter);
  return bits.getInt32(4);
}

/** An integer argument, wrapped to a C `int`. */
export function intAt(args: Arguments, position: number, fallback?: number): number {
  const value = args.integer(position, fallback);
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
}

/** A count or a code, which is a C `int` before 5.3. */
export function countAt(args: Arguments, position: number, fallback?: number): number {
  return !uses.olderDialects || current.state.hasIntegers
    ? args.index(position, fallback)
    : intAt(args, position, fallback);
}

/** An operand of a bitwise function, signed. */
export function wordAt(args: Arguments, position: number): number {
  return !uses.olderDialects || current.state.hasIntegers
    ? intAt(args, position)
    : roundToBits(args.double(position));
}

/** Combines the arguments, of which there must be at least `required`, with a bitwise operator. */
export function combine(args: Arguments, operator: "&" | "|" | "^", required: number): number {
  let result = operator === "&" ? -1 : 0;
  for (let position = 1; position <= Math.max(args.count, required); position++) {
    const word = wordAt(args, position);
    if (operator === "&") result &= word;
    else if (operator === "|") result |= word;
    else result ^= word;
  }
  return result;
}

export function rotateLeft(word: number, count: number): number {
  return (word << count) | (word >>> -count);
}
