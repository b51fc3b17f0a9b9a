// How a hot library function reaches its argument checks without slowing its common case.

import { Arguments } from "./arguments.ts";

/**
 * `slowPath("string.len", ...arguments)`. An `arguments` object that is only ever spread is never allocated by
 * optimised code, whereas one handed to `new Arguments` is allocated on every call once that branch has run.
 */
export function slowPath(name: string, ...list: unknown[]): Arguments {
  return new Arguments(name, list as unknown as IArguments);
}
