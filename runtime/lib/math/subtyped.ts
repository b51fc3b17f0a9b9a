// The math functions that tell integers from floats.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { toNumber } from "../../operators/arithmetic.ts";
import { lessThan } from "../../operators/comparison.ts";
import { current } from "../../state.ts";
import { exactInteger, floatToInteger, integer, isInteger, isSafe, toDouble } from "../../values/numbers.ts";
import { Float, isNumber, type LuaNumber, type LuaValue, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";

/** From 5.3 on a whole double becomes an integer, if one can hold it. */
function fromWhole(whole: number): LuaNumber {
  if (whole !== 0 && Math.abs(whole) <= Number.MAX_SAFE_INTEGER) return whole;
  return current.state.hasIntegers ? (floatToInteger(whole) ?? whole) : whole;
}

export function floor(_site: Site, x: LuaValue): Results {
  if (typeof x === "number") return fromWhole(Math.floor(x));
  if (typeof x === "bigint") return x;
  return fromWhole(
    x instanceof Float ? x.λfloat : Math.floor(slowPath("math.floor", ...arguments).double(1)),
  );
}

export function ceil(_site: Site, x: LuaValue): Results {
  if (typeof x === "number") return fromWhole(Math.ceil(x));
  if (typeof x === "bigint") return x;
  return fromWhole(x instanceof Float ? x.λfloat : Math.ceil(slowPath("math.ceil", ...arguments).double(1)));
}

export function abs(_site: Site, x: LuaValue): Results {
  if (typeof x === "number") return Math.abs(x);
  if (typeof x === "bigint") return x < 0n ? integer(-x) : x;
  return current.state.float(
    Math.abs(x instanceof Float ? x.λfloat : slowPath("math.abs", ...arguments).double(1)),
  );
}

export function fmod(_site: Site, x: LuaValue, y: LuaValue): Results {
  if (isSafe(x) && isSafe(y) && x > 0 && y > 0) return x % y;
  if (isNumber(x) && isNumber(y) && !(isInteger(x) && isInteger(y)))
    return current.state.float(toDouble(x) % toDouble(y));
  return remainder(slowPath("math.fmod", ...arguments));
}

function remainder(args: Arguments): LuaNumber {
  const x = args.get(1);
  const y = args.get(2);
  if (!current.state.hasIntegers || !isInteger(x) || !isInteger(y))
    return current.state.float(args.double(1) % args.double(2));
  if (y === 0) args.reject(2, "zero");
  return isSafe(x) && isSafe(y) ? (x % y) + 0 : integer(BigInt(x) % BigInt(y));
}

export function modf(_site: Site, x: LuaValue): Results {
  const { state } = current;
  if (typeof x === "bigint") return [x, state.float(0)];
  const value = isNumber(x) ? toDouble(x) : slowPath("math.modf", ...arguments).double(1);
  const whole = Math.trunc(value);
  // C's `modf` gives a zero fraction the sign of the number.
  const zero = !state.hasIntegers && (value < 0 || 1 / value < 0) ? -0 : 0;
  return [fromWhole(whole), whole === value ? state.float(zero) : value - whole];
}

export function min(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isDouble(x) && isDouble(y)) {
    const best = lesser(x, y);
    if (arguments.length === 3) return best;
    if (arguments.length === 4 && isDouble(z)) return lesser(best, z);
  }
  return extreme(slowPath("math.min", ...arguments), false);
}

export function max(_site: Site, x: LuaValue, y: LuaValue, z: LuaValue): Results {
  if (isDouble(x) && isDouble(y)) {
    const best = greater(x, y);
    if (arguments.length === 3) return best;
    if (arguments.length === 4 && isDouble(z)) return greater(best, z);
  }
  return extreme(slowPath("math.max", ...arguments), true);
}

function isDouble(value: LuaValue): value is number | Float {
  return typeof value === "number" || value instanceof Float;
}

function lesser(x: number | Float, y: number | Float): number | Float {
  return isLess(toDouble(y), toDouble(x)) ? y : x;
}

function greater(x: number | Float, y: number | Float): number | Float {
  return isLess(toDouble(x), toDouble(y)) ? y : x;
}

/** Where neither of two numbers is less, as with NaN, LuaJIT chooses the later and the others the earlier. */
function isLess(x: number, y: number): boolean {
  return x < y || (!(y < x) && current.state.version === "jit");
}

/** From 5.3 on, any values that `<` can compare will do. */
function extreme(args: Arguments, wantsGreatest: boolean): LuaValue {
  const { hasIntegers } = current.state;
  let best = hasIntegers ? args.any(1) : args.double(1);
  for (let position = 2; position <= args.count; position++) {
    const value = hasIntegers ? args.get(position) : args.double(position);
    const x = wantsGreatest ? best : value;
    const y = wantsGreatest ? value : best;
    if (typeof x === "number" && typeof y === "number" ? isLess(x, y) : lessThan(nativeSite, x, y))
      best = value;
  }
  return best;
}

export function tointeger(_site: Site, x: LuaValue): Results {
  const number = toNumber(x ?? slowPath("math.tointeger", ...arguments).any(1));
  return number === undefined ? undefined : exactInteger(number);
}

export function type(_site: Site, x: LuaValue): Results {
  if (isInteger(x)) return "integer";
  return isNumber(x ?? slowPath("math.type", ...arguments).any(1)) ? "float" : undefined;
}

export function ult(_site: Site): Results {
  const args = new Arguments("math.ult", arguments);
  const x = args.integer(1);
  const y = args.integer(2);
  return x < 0 === y < 0 ? x < y : y < 0;
}
