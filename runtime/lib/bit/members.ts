// The members of LuaJIT's `bit`, whose results are signed 32-bit words, or boxed integers if an operand is one.

import type { Site } from "../../calls/sites.ts";
import { castToInteger } from "../../operators/boxed-integers.ts";
import * as uses from "../../uses.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { combine, isBits, rotateLeft, wordAt } from "../word.ts";
import { combineBoxed, isBoxAt, lowWordAt, mapBits, shift, swapBytes } from "./boxed.ts";

function combineAny(args: Arguments, operator: "&" | "|" | "^"): Results {
  for (let position = 1; position <= args.count; position++)
    if (uses.boxedIntegers && isBoxAt(args, position)) return combineBoxed(args, operator);
  return combine(args, operator, 1);
}

export function tobit(_site: Site, x: LuaValue): Results {
  return isBits(x) ? x | 0 : lowWordAt(slowPath("bit.tobit", ...arguments), 1);
}

export function bnot(_site: Site, x: LuaValue): Results {
  if (isBits(x)) return ~x;
  const args = slowPath("bit.bnot", ...arguments);
  return uses.boxedIntegers && isBoxAt(args, 1) ? mapBits(args, (bits) => ~bits) : ~wordAt(args, 1);
}

export function band(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return x & y;
    if (arguments.length === 4 && isBits(z)) return x & y & z;
  }
  return combineAny(slowPath("bit.band", ...arguments), "&");
}

export function bor(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return x | y;
    if (arguments.length === 4 && isBits(z)) return x | y | z;
  }
  return combineAny(slowPath("bit.bor", ...arguments), "|");
}

export function bxor(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return x ^ y;
    if (arguments.length === 4 && isBits(z)) return x ^ y ^ z;
  }
  return combineAny(slowPath("bit.bxor", ...arguments), "^");
}

export function lshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return x << count;
  const args = slowPath("bit.lshift", ...arguments);
  return shift(
    args,
    (word, by) => word << by,
    (bits, by) => bits << by,
  );
}

export function rshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return (x >>> count) | 0;
  const args = slowPath("bit.rshift", ...arguments);
  return shift(
    args,
    (word, by) => (word >>> by) | 0,
    (bits, by) => bits >> by,
  );
}

export function arshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return x >> count;
  const args = slowPath("bit.arshift", ...arguments);
  return shift(
    args,
    (word, by) => word >> by,
    (bits, by) => BigInt.asIntN(64, bits) >> by,
  );
}

export function rol(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return rotateLeft(x, count);
  const args = slowPath("bit.rol", ...arguments);
  return shift(args, rotateLeft, (bits, by) => (bits << by) | (bits >> (64n - by)));
}

export function ror(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return rotateLeft(x, -count);
  const args = slowPath("bit.ror", ...arguments);
  return shift(
    args,
    (word, by) => rotateLeft(word, -by),
    (bits, by) => (bits >> by) | (bits << (64n - by)),
  );
}

export function bswap(_site: Site): Results {
  const args = new Arguments("bit.bswap", arguments);
  if (uses.boxedIntegers && isBoxAt(args, 1)) return mapBits(args, swapBytes);
  const word = wordAt(args, 1);
  return rotateLeft(word & 0xff00ff00, 8) | rotateLeft(word & 0x00ff00ff, 24);
}

/** A negative width asks for capitals. */
export function tohex(_site: Site): Results {
  const args = new Arguments("bit.tohex", arguments);
  const isWide = uses.boxedIntegers && isBoxAt(args, 1);
  const digits = (isWide ? (castToInteger(args.get(1), true) as bigint) : wordAt(args, 1) >>> 0).toString(16);
  const request = args.count >= 2 ? lowWordAt(args, 2) : isWide ? 16 : 8;
  const width = Math.min(Math.abs(request), 254);
  const text = digits.slice(Math.max(digits.length - width, 0)).padStart(width, "0");
  return request < 0 ? text.toUpperCase() : text;
}
