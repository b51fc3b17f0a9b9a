// 5.5's `collectgarbage("param")`. The values are kept for the program to read back, and change nothing.

import type { Arguments } from "../lib/arguments.ts";
import { intAt } from "../lib/word.ts";
import { current } from "../state.ts";

function defaultParameters() {
  return { minormul: 20, majorminor: 50, minormajor: 68, pause: 250, stepmul: 200, stepsize: 9600 };
}

/** Lua keeps a percentage in one byte, as a number of 128ths with five significant bits. */
function rounded(percentage: number): number {
  const parts = Math.min(Math.ceil((percentage * 128) / 100), 0x1f << 14);
  const dropped = Math.max(27 - Math.clz32(parts), 0);
  return Math.floor((((parts >> dropped) << dropped) * 100) / 128);
}

export function exchangeParameter(args: Arguments): number {
  const parameters = current.state.part(defaultParameters);
  const name = args.option(2, Object.keys(parameters) as (keyof typeof parameters)[]);
  const previous = parameters[name];
  const value = intAt(args, 3, -1);
  if (value >= 0) parameters[name] = rounded(value);
  return previous;
}
