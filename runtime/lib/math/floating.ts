// The math functions that take any number and give a float.

import type { Site } from "../../calls/sites.ts";
import { floatPower } from "../../operators/arithmetic.ts";
import { current } from "../../state.ts";
import { timesPowerOfTwo, toDouble } from "../../values/numbers.ts";
import { isNumber, type LuaValue, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { binaryExponent } from "../binary-exponent.ts";
import { slowPath } from "../slow-path.ts";
import { intAt } from "../word.ts";

export function sqrt(_site: Site, x: LuaValue): Results {
  return current.state.float(
    Math.sqrt(isNumber(x) ? toDouble(x) : slowPath("math.sqrt", ...arguments).double(1)),
  );
}

export function sin(_site: Site, x: LuaValue): Results {
  return current.state.float(
    Math.sin(isNumber(x) ? toDouble(x) : slowPath("math.sin", ...arguments).double(1)),
  );
}

export function cos(_site: Site, x: LuaValue): Results {
  return current.state.float(
    Math.cos(isNumber(x) ? toDouble(x) : slowPath("math.cos", ...arguments).double(1)),
  );
}

export function exp(_site: Site, x: LuaValue): Results {
  return current.state.float(
    Math.exp(isNumber(x) ? toDouble(x) : slowPath("math.exp", ...arguments).double(1)),
  );
}

export function tan(_site: Site): Results {
  return current.state.float(Math.tan(new Arguments("math.tan", arguments).double(1)));
}

export function asin(_site: Site): Results {
  return current.state.float(Math.asin(new Arguments("math.asin", arguments).double(1)));
}

export function acos(_site: Site): Results {
  return current.state.float(Math.acos(new Arguments("math.acos", arguments).double(1)));
}

export function sinh(_site: Site): Results {
  return current.state.float(Math.sinh(new Arguments("math.sinh", arguments).double(1)));
}

export function cosh(_site: Site): Results {
  return current.state.float(Math.cosh(new Arguments("math.cosh", arguments).double(1)));
}

export function tanh(_site: Site): Results {
  return current.state.float(Math.tanh(new Arguments("math.tanh", arguments).double(1)));
}

export function log10(_site: Site): Results {
  return current.state.float(Math.log10(new Arguments("math.log10", arguments).double(1)));
}

export function rad(_site: Site): Results {
  return current.state.float(new Arguments("math.rad", arguments).double(1) * (Math.PI / 180));
}

export function deg(_site: Site): Results {
  const { state } = current;
  const angle = new Arguments("math.deg", arguments).double(1);
  const divides = state.version === "5.1" || state.version === "5.2";
  return state.float(divides ? angle / (Math.PI / 180) : angle * (180 / Math.PI));
}

export function atan(_site: Site): Results {
  const { state } = current;
  const args = new Arguments("math.atan", arguments);
  return state.float(Math.atan2(args.double(1), state.hasIntegers ? args.double(2, 1) : 1));
}

export function atan2(_site: Site): Results {
  const { state } = current;
  const args = new Arguments("math.atan2", arguments);
  return state.float(Math.atan2(args.double(1), args.double(2, state.hasIntegers ? 1 : undefined)));
}

export function log(_site: Site, x: LuaValue, base: LuaValue): Results {
  const { state } = current;
  if (isNumber(x) && base === undefined) return state.float(Math.log(toDouble(x)));
  const args = slowPath("math.log", ...arguments);
  const value = args.double(1);
  return state.float(
    base === undefined || state.version === "5.1" ? Math.log(value) : logarithm(value, args.double(2)),
  );
}

function logarithm(value: number, base: number): number {
  if (current.state.version === "jit") return Math.log2(value) * (1 / Math.log2(base));
  if (base === 2 && current.state.hasIntegers) return Math.log2(value);
  return base === 10 ? Math.log10(value) : Math.log(value) / Math.log(base);
}

export function pow(_site: Site): Results {
  const args = new Arguments("math.pow", arguments);
  return current.state.float(floatPower(args.double(1), args.double(2)));
}

export function frexp(_site: Site): Results {
  const value = new Arguments("math.frexp", arguments).double(1);
  const exponent = value === 0 || !Number.isFinite(value) ? 0 : binaryExponent(Math.abs(value)) + 1;
  return [current.state.float(timesPowerOfTwo(value, -exponent)), exponent];
}

export function ldexp(_site: Site): Results {
  const args = new Arguments("math.ldexp", arguments);
  return current.state.float(timesPowerOfTwo(args.double(1), intAt(args, 2)));
}
