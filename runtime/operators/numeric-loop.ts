// The numeric `for`, where the compiler cannot tell that its counter is a small integer.

import type { Site } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import { displayType } from "../tables/metatables.ts";
import * as uses from "../uses.ts";
import { integer, isInteger, isSafe, maxInteger, minInteger, toDouble } from "../values/numbers.ts";
import type { LuaNumber, LuaValue } from "../values/values.ts";
import { toNumber } from "./arithmetic.ts";

function control(site: Site, value: LuaValue, role: string): LuaNumber {
  const number = toNumber(value);
  if (number !== undefined) return number;
  if (uses.olderDialects && current.state.edition < 5.4) fail(site, `'for' ${role} must be a number`);
  return fail(site, `bad 'for' ${role} (number expected, got ${displayType(value)})`);
}

/** Checks all three values in Lua's order, and gives the limit in a form that `<=` compares exactly. */
export function forLimit(site: Site, from: LuaValue, to: LuaValue, step: LuaValue): number | bigint {
  const isPlain =
    typeof from === "number" && typeof to === "number" && typeof step === "number" && step !== 0;
  return isPlain ? to : checkedLimit(site, from, to, step);
}

function checkedLimit(site: Site, from: LuaValue, to: LuaValue, step: LuaValue): number | bigint {
  const { edition, hasIntegers } = current.state;
  const integral = isInteger(from) && isInteger(step);
  if (edition >= 5.4 && integral && step === 0) fail(site, "'for' step is zero");
  if (uses.olderDialects && !hasIntegers) control(site, from, "initial value");
  const limit = control(site, to, "limit");
  const stride = control(site, step, "step");
  control(site, from, "initial value");
  if (edition >= 5.4 && toDouble(stride) === 0) fail(site, "'for' step is zero");
  if (!integral || !hasIntegers) return toDouble(limit);
  // 5.3 rounds the limit down for a step of zero, although it then compares as if the loop fell.
  return typeof limit === "bigint"
    ? limit
    : uses.olderDialects && edition < 5.4 && step === 0
      ? Math.floor(toDouble(limit))
      : toDouble(limit);
}

/** The first value of the counter: an integer only if the step is one too. */
export function forStart(from: LuaValue, step: LuaValue): LuaNumber {
  return isSafe(from) && isSafe(step) && !Object.is(from, -0) ? from : convertedStart(from, step);
}

function convertedStart(from: LuaValue, step: LuaValue): LuaNumber {
  const { state } = current;
  const start = toNumber(from) as LuaNumber;
  if (state.hasIntegers && isInteger(from) && isInteger(step)) return start;
  if (!uses.olderDialects || state.edition >= 5.4 || state.version === "jit")
    return state.float(toDouble(start));
  // Older interpreters step back once and then forwards, which can round.
  const stride = toDouble(toNumber(step) as LuaNumber);
  return state.float(toDouble(start) - stride + stride);
}

export function forStride(step: LuaValue): LuaNumber {
  return typeof step === "number" ? step : (toNumber(step) as LuaNumber);
}

/** The next value of the counter. Past the ends of the integers it is NaN, which ends any loop. */
export function forNext(counter: LuaNumber, step: LuaNumber): LuaNumber {
  if (!current.state.hasIntegers || !isInteger(counter) || !isInteger(step)) {
    return current.state.float(toDouble(counter) + toDouble(step));
  }
  if (isSafe(counter) && isSafe(step) && isSafe(counter + step)) return counter + step;
  const next = BigInt(counter) + BigInt(step);
  return next > maxInteger || next < minInteger ? Number.NaN : integer(next);
}
