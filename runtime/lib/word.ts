// Arguments as the 32-bit words that `bit` and `bit32` work on.

import type { Arguments } from "../arguments.ts";
import { current } from "../state.ts";
import type { LuaValue } from "../values.ts";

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

/** Signed. */
export function wordAt(args: Arguments, position: number): number {
  if (!current.state.hasIntegers) return roundToBits(args.double(position));
  const value = args.integer(position);
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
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
