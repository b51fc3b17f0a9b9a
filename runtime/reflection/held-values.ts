// The upvalues of the closures that library functions make, such as the coroutine behind `coroutine.wrap`.

import type { LuaFunction, LuaValue } from "../values/values.ts";

export interface LibraryClosure extends LuaFunction {
  λheld?: () => LuaValue[];
}

/** `values` is called only when the debug library asks. */
export function holding(closure: LibraryClosure, values: () => LuaValue[]): LuaFunction {
  closure.λheld = values;
  return closure;
}

export function heldBy(func: LibraryClosure | undefined): LuaValue[] {
  return func?.λheld?.() ?? [];
}
