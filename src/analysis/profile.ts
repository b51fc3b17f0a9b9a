// What one use of the compiler asks of the code, and what it knows of the program around the chunk.

import type { Reflection } from "../../runtime/calls/sites.ts";
import type * as Lua from "../syntax/ast.ts";

export interface Profile {
  /** A module cannot read the engine's stack, so it has to keep the frames that it asks about. */
  isModule: boolean;
  /** Whether the code is for a debugger, which shows any variable and may change it. */
  debug: boolean;
  /** The least that the debug library must be able to reach. */
  reflection?: Reflection;
  /** False when `load` is given another value for `_ENV`. */
  environmentIsTable: boolean;
  /** The chunk's first site, if it is known. Otherwise the code reads it from `$base`. */
  siteBase?: number;
  /** A helper to call at the start of every function and of every pass through a loop. */
  poll?: "countStep";
  /** Whether the code charges a budget for the memory that it takes. */
  countsBytes?: boolean;
  /** Whether `return f()` has to be written so that the engine keeps the frame: see engine/tail-calls.ts. */
  avoidsTailCalls?: boolean;
  /** Whether the module has its state take plain objects by reference. */
  sharesObjects?: boolean;
  /** What the main function does at a yieldable site: yield, ask `$chunk` for a version that can, or neither. */
  main: "yields" | "recompiles" | "plain";

  // Only a whole program shows enough to narrow the rest.

  /**
   * Where a yield can come from:
   *
   * - `anywhere`: any call, and any metamethod.
   * - `confined`: `coroutine.yield` where it is spelled, and the local functions that lead there.
   * - `none`
   */
  yielding: "anywhere" | "confined" | "none";
  /** Whether functions tell `debug.getinfo` and `string.dump` where they were defined. */
  probes: boolean;
  /** The functions of other modules that look past their callers, by name: see reflection/far-levels.ts. */
  farCallees?: ReadonlyMap<string, number>;
  /** Another module may dump this one's functions. */
  keepsSource?: boolean;
  /** The globals can have no metatable, and no other table can take their place. */
  hasPlainGlobals?: boolean;
  /** The globals that always hold a table without a metatable. */
  plainLibraries?: ReadonlySet<string>;
  /** The function of the standard library, such as `string.rep`, that an expression is certain to give. */
  standardFunctionAt?(node: Lua.Expression): string | undefined;
  /** No generic `for` is given a value to close. */
  closesNothing?: boolean;
  /** No value is one of LuaJIT's boxed integers, which can be equal to a number. */
  boxesNothing?: boolean;
}
