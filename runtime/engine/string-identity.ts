// Tells equal strings apart, which only V8's intrinsics can do. They are allowed just while one function compiles.

import { ifPossible } from "./if-possible.ts";

type Comparison = (left: string, right: string) => boolean;

const body = "return %IsSameHeapObject(%FlattenString(left), %FlattenString(right))";

let compare: Comparison | undefined;

function compile(): Comparison {
  return process.getBuiltinModule("node:vm").compileFunction(body, ["left", "right"]) as Comparison;
}

/** The flag is put back as it was, because code caches are valid for one set of flags only. */
function compileWithIntrinsics(): Comparison {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  try {
    return compile();
  } catch {
    setFlagsFromString("--allow-natives-syntax");
    try {
      return compile();
    } finally {
      setFlagsFromString("--no-allow-natives-syntax");
    }
  }
}

/** Whether two equal strings are one object. Where the engine will not say, they are. */
export function isSameString(left: string, right: string): boolean {
  // The engine drops the bytecode of an idle function, and cannot compile this one again by itself.
  const answer = ifPossible(() => compare?.(left, right));
  if (answer !== undefined) return answer;
  compare = ifPossible(compileWithIntrinsics) ?? (() => true);
  return compare(left, right);
}
