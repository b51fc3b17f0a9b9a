// The most values that a library function may return.

import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import type { Arguments } from "./arguments.ts";

/** No dialect refuses this many results. */
export const fewResults = 7000;

/** Whether real Lua's stack would have room for this many results above the arguments. */
export function canReturn(args: Arguments, count: number): boolean {
  return args.count + count <= (current.state.edition < 5.2 ? 8000 : 999_990);
}

/** For a function that returns one value for each byte of a slice. */
export function checkSliceLength(args: Arguments, length: number): void {
  if (canReturn(args, length)) return;
  const problem = "string slice too long";
  const isBare = current.state.version === "jit" || (current.state.hasIntegers && length >= 2 ** 31);
  fail(args.site, isBare ? problem : `stack overflow (${problem})`);
}
