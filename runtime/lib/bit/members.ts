// The members of LuaJIT's `bit`, whose results are signed 32-bit words.

import type { Site } from "../../calls/sites.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";
import { combine, isBits, rotateLeft, wordAt } from "../word.ts";

export function tobit(_site: Site, x: LuaValue): Results {
  return isBits(x) ? x | 0 : wordAt(slowPath("bit.tobit", ...arguments), 1);
}

export function bnot(_site: Site, x: LuaValue): Results {
  return ~(isBits(x) ? x : wordAt(slowPath("bit.bnot", ...arguments), 1));
}

export function band(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return x & y;
    if (arguments.length === 4 && isBits(z)) return x & y & z;
  }
  return combine(slowPath("bit.band", ...arguments), "&", 1);
}

export function bor(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return x | y;
    if (arguments.length === 4 && isBits(z)) return x | y | z;
  }
  return combine(slowPath("bit.bor", ...arguments), "|", 1);
}

export function bxor(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isBits(x) && isBits(y)) {
    if (arguments.length === 3) return x ^ y;
    if (arguments.length === 4 && isBits(z)) return x ^ y ^ z;
  }
  return combine(slowPath("bit.bxor", ...arguments), "^", 1);
}

export function lshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return x << count;
  const args = slowPath("bit.lshift", ...arguments);
  return wordAt(args, 1) << wordAt(args, 2);
}

export function rshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return (x >>> count) | 0;
  const args = slowPath("bit.rshift", ...arguments);
  return (wordAt(args, 1) >>> wordAt(args, 2)) | 0;
}

export function arshift(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return x >> count;
  const args = slowPath("bit.arshift", ...arguments);
  return wordAt(args, 1) >> wordAt(args, 2);
}

export function rol(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return rotateLeft(x, count);
  const args = slowPath("bit.rol", ...arguments);
  return rotateLeft(wordAt(args, 1), wordAt(args, 2));
}

export function ror(_site: Site, x: LuaValue, count: LuaValue): Results {
  if (isBits(x) && isBits(count)) return rotateLeft(x, -count);
  const args = slowPath("bit.ror", ...arguments);
  return rotateLeft(wordAt(args, 1), -wordAt(args, 2));
}

export function bswap(_site: Site): Results {
  const word = wordAt(new Arguments("bit.bswap", arguments), 1);
  return rotateLeft(word & 0xff00ff00, 8) | rotateLeft(word & 0x00ff00ff, 24);
}

/** A negative width asks for capitals. */
export function tohex(_site: Site): Results {
  const args = new Arguments("bit.tohex", arguments);
  const digits = (wordAt(args, 1) >>> 0).toString(16);
  const request = args.count < 2 ? 8 : wordAt(args, 2);
  const width = Math.min(Math.abs(request), 254);
  const text = digits.slice(Math.max(digits.length - width, 0)).padStart(width, "0");
  return request < 0 ? text.toUpperCase() : text;
}
