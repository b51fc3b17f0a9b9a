// The members of `bit32`, whose results are unsigned 32-bit words.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { combine, countAt, intAt, isBits, rotateLeft, wordAt } from "../word.ts";

export function bnot(_site: Site, x: LuaValue): Results {
  return ~(isBits(x) ? x : wordAt(slowPath("bit32.bnot", ...arguments), 1)) >>> 0;
}

export function band(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return (x & y) >>> 0;
    if (arguments.length === 4 && isBits(z)) return (x & y & z) >>> 0;
  }
  return combine(slowPath("bit32.band", ...arguments), "&", 0) >>> 0;
}

export function bor(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return (x | y) >>> 0;
    if (arguments.length === 4 && isBits(z)) return (x | y | z) >>> 0;
  }
  return combine(slowPath("bit32.bor", ...arguments), "|", 0) >>> 0;
}

export function bxor(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return (x ^ y) >>> 0;
    if (arguments.length === 4 && isBits(z)) return (x ^ y ^ z) >>> 0;
  }
  return combine(slowPath("bit32.bxor", ...arguments), "^", 0) >>> 0;
}

export function btest(_site: Site): Results {
  return combine(new Arguments("bit32.btest", arguments), "&", 0) !== 0;
}

/** To the left for a positive count, and to the right for a negative one. */
function shift(word: number, count: number): number {
  if (count <= -32 || count >= 32) return 0;
  return count < 0 ? word >>> -count : (word << count) >>> 0;
}

function shiftWithSign(word: number, count: number): number {
  return count < 0 ? shift(word, -count) : (word >> Math.min(count, 31)) >>> 0;
}

export function lshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return shift(x, count);
  const args = slowPath("bit32.lshift", ...arguments);
  return shift(wordAt(args, 1), countAt(args, 2));
}

export function rshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return shift(x, 0 - count);
  const args = slowPath("bit32.rshift", ...arguments);
  return shift(wordAt(args, 1), 0 - countAt(args, 2));
}

export function arshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return shiftWithSign(x, count);
  const args = slowPath("bit32.arshift", ...arguments);
  return shiftWithSign(wordAt(args, 1), countAt(args, 2));
}

export function lrotate(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return rotateLeft(x, count) >>> 0;
  const args = slowPath("bit32.lrotate", ...arguments);
  return rotateLeft(wordAt(args, 1), intAt(args, 2)) >>> 0;
}

export function rrotate(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return rotateLeft(x, 0 - count) >>> 0;
  const args = slowPath("bit32.rrotate", ...arguments);
  return rotateLeft(wordAt(args, 1), 0 - intAt(args, 2)) >>> 0;
}

/** The bits that the arguments at `position` and after it select, by their first bit and their number. */
function fieldMask(args: Arguments, position: number): number {
  const start = countAt(args, position);
  const width = countAt(args, position + 1, 1);
  if (start < 0) args.reject(position, "field cannot be negative");
  if (width <= 0) args.reject(position + 1, "width must be positive");
  if (start + width > 32) fail(args.site, "trying to access non-existent bits");
  return (-1 >>> (32 - width)) << start;
}

export function extract(_site: Site): Results {
  const args = new Arguments("bit32.extract", arguments);
  return (wordAt(args, 1) & fieldMask(args, 2)) >>> countAt(args, 2);
}

export function replace(_site: Site): Results {
  const args = new Arguments("bit32.replace", arguments);
  const word = wordAt(args, 1);
  const field = wordAt(args, 2);
  const mask = fieldMask(args, 3);
  return ((word & ~mask) | ((field << countAt(args, 3)) & mask)) >>> 0;
}
