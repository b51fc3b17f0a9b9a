// The remainder of a product of integers, without a bigint for the product.

import { isSafe } from "../values/numbers.ts";
import type { LuaValue } from "../values/values.ts";

export function isDivisor(value: LuaValue): boolean {
  return isSafe(value) && value > 0;
}

/** Past 32 bits the engine's `%` is a slow call. */
function remainder(natural: number, divisor: number): number {
  return natural - Math.floor(natural / divisor) * divisor;
}

/** `(left * right + addend) % divisor`, for safe integers and a positive divisor. */
export function productModulo(left: number, right: number, addend: number, divisor: number): number {
  const product = left * right;
  const sum = product + addend;
  return product >= 0 && sum > 0 && isSafe(product) && isSafe(sum)
    ? remainder(sum, divisor)
    : largeProductModulo(left, right, addend, divisor);
}

function largeProductModulo(left: number, right: number, addend: number, divisor: number): number {
  const areSmall = Math.min(left, right, addend) >= 0 && Math.max(left, right, addend, divisor) < 2 ** 32;
  // The bound leaves room for the product's rounding. Past it, Lua's integers may wrap around.
  if (areSmall && left * right < 9.2e18) {
    const upper = remainder(left * (right >>> 16), divisor);
    return remainder(upper * 65536 + left * (right & 65535) + addend, divisor);
  }
  const signed = Number(BigInt.asIntN(64, BigInt(left) * BigInt(right) + BigInt(addend)) % BigInt(divisor));
  return signed < 0 ? signed + divisor : signed;
}
