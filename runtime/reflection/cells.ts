// Variables that the debug library can reach. Each lives in a cell, and a closure lists those that it shares:
//
//     const count = $cell(0);
//     const bump = $withUpvalues(function bump($) { bump.λup[0].value += 1; }, [count]);

import type { LuaFunction, LuaValue } from "../values/values.ts";

export interface Cell {
  value: LuaValue;
}

export interface Closure extends LuaFunction {
  /** In Lua's order. An upvalue that is out of reach has no cell. */
  λup?: (Cell | undefined)[];
  /** Its environment, before 5.2. */
  λenv?: LuaValue;
  /** On the code of a main function: what `load` returned for it. */
  λouter?: LuaFunction;
}

export function cell(value?: LuaValue): Cell {
  return { value };
}

export function withUpvalues(closure: Closure, cells: (Cell | undefined)[]): LuaFunction {
  closure.λup = cells;
  return closure;
}
