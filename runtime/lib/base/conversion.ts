// `type`, `tostring` and `tonumber`.

import type { Site } from "../../calls/sites.ts";
import { toNumber } from "../../operators/arithmetic.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { BoxedInteger } from "../../values/cdata.ts";
import { display } from "../../values/display.ts";
import { numberToString } from "../../values/number-text.ts";
import { integer, isSafe } from "../../values/numbers.ts";
import { typeName } from "../../values/type-name.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";

export function type(site: Site, value: LuaValue): Results {
  if (arguments.length < 2) slowPath("type", site).any(1);
  return typeName(value);
}

export function tostring(site: Site, value: LuaValue): Results {
  if (typeof value === "number" && current.state.metatables.number === undefined)
    return numberToString(value);
  if (arguments.length < 2) slowPath("tostring", site).any(1);
  return display(site, value);
}

export function tonumber(site: Site, value: LuaValue, base: LuaValue): Results {
  if (base !== undefined)
    return fewDigits(value, base) ?? parseInBase(slowPath("tonumber", site, value, base));
  if (typeof value === "number") return value;
  if (arguments.length < 2) slowPath("tonumber", site).any(1);
  if (uses.boxedIntegers && value instanceof BoxedInteger) return Number(value.λvalue);
  return toNumber(value);
}

/** The commonest numerals in a base, which every dialect reads alike. */
function fewDigits(text: LuaValue, base: LuaValue): number | undefined {
  if (typeof text !== "string" || text === "" || text.length > 10) return undefined;
  if (!isSafe(base) || base < 2 || base > 36) return undefined;
  let value = 0;
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    const digit = code <= 57 ? code - 48 : (code | 32) - 87;
    if (digit < (code <= 57 ? 0 : 10) || digit >= base) return undefined;
    value = value * base + digit;
  }
  return value;
}

function parseInBase(args: Arguments): Results {
  const { edition, version, hasIntegers } = current.state;
  const base = args.index(2);
  if (edition < 5.2 && base === 10) return tonumber(args.site, args.get(1), undefined);
  if (hasIntegers && typeof args.get(1) !== "string") args.rejectType(1, "string");
  const text = args.string(1);
  if (base < 2 || base > 36) args.reject(2, "base out of range");
  const match = /^[\t-\r ]*([-+]?)([0-9a-z]+)[\t-\r ]*$/i.exec(text);
  if (!match) return undefined;
  const isNegative = match[1] === "-";
  const numeral = edition < 5.2 && base === 16 ? match[2].replace(/^0x(?=.)/i, "") : match[2];
  const digits = Array.from(numeral, (digit) => Number.parseInt(digit, 36));
  if (digits.some((digit) => digit >= base)) return undefined;
  if (edition === 5.2 || (digits.length <= 10 && !isNegative)) {
    return digits.reduce((sum, digit) => sum * base + digit, 0) * (isNegative ? -1 : 1);
  }
  // Past 64 bits only the low ones matter, and that there are more. Keeping all would take quadratic time.
  const bounded = (sum: bigint) => (sum >> 64n ? BigInt.asUintN(64, sum) + 2n ** 64n : sum);
  const magnitude = digits.reduce((sum, digit) => bounded(sum * BigInt(base) + BigInt(digit)), 0n);
  if (hasIntegers) return integer(isNegative ? -magnitude : magnitude);
  // 5.1 and LuaJIT go through C's `strtoul`, which saturates, and 5.1 lets it wrap a negative number too.
  if (version === "jit") return Math.min(Number(magnitude), 2 ** 64) * (isNegative ? -1 : 1);
  return magnitude >> 64n ? 2 ** 64 : Number(BigInt.asUintN(64, isNegative ? -magnitude : magnitude));
}
