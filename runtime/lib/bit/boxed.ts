// The members of `bit` on 64 bits, which they take when an operand is a boxed integer.

import { boxedInteger, castToInteger, isUnsignedBox } from "../../operators/boxed-integers.ts";
import * as uses from "../../uses.ts";
import { BoxedInteger } from "../../values/cdata.ts";
import type { Arguments } from "../arguments.ts";
import { wordAt } from "../word.ts";

export function isBoxAt(args: Arguments, position: number): boolean {
  return args.get(position) instanceof BoxedInteger;
}

/** The low 32 bits of a number or a box. */
export function lowWordAt(args: Arguments, position: number): number {
  const value = args.get(position);
  return uses.boxedIntegers && value instanceof BoxedInteger
    ? Number(BigInt.asIntN(32, value.λvalue))
    : wordAt(args, position);
}

/** The result is unsigned if any operand is. */
export function combineBoxed(args: Arguments, operator: "&" | "|" | "^"): BoxedInteger {
  const isUnsigned = args.rest(1).some(isUnsignedBox);
  let result = operator === "&" ? -1n : 0n;
  for (let position = 1; position <= args.count; position++) {
    const value = isBoxAt(args, position) ? args.get(position) : args.double(position);
    const bits = castToInteger(value, isUnsigned) as bigint;
    result = operator === "&" ? result & bits : operator === "|" ? result | bits : result ^ bits;
  }
  return boxedInteger(result, isUnsigned);
}

/** Changes the bits of the first argument, which is a box. They are given unsigned. */
export function mapBits(args: Arguments, change: (bits: bigint) => bigint): BoxedInteger {
  const box = args.get(1);
  return boxedInteger(change(castToInteger(box, true) as bigint), isUnsignedBox(box));
}

/** Each shift and rotation, on a word and on the bits of a box. */
export function shift(
  args: Arguments,
  onWord: (word: number, count: number) => number,
  onBits: (bits: bigint, count: bigint) => bigint,
): number | BoxedInteger {
  if (!uses.boxedIntegers || !isBoxAt(args, 1)) return onWord(wordAt(args, 1), lowWordAt(args, 2));
  return mapBits(args, (bits) => onBits(bits, BigInt(lowWordAt(args, 2) & 63)));
}

export function swapBytes(bits: bigint): bigint {
  let swapped = 0n;
  for (let place = 0n; place < 64n; place += 8n) swapped = (swapped << 8n) | ((bits >> place) & 0xffn);
  return swapped;
}
