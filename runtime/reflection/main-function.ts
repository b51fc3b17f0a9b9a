// The function that `load` returns. It stands in front of the chunk's code, so that the code can be replaced
// when the debug library wants an `_ENV` that was compiled as a constant, and so that a level can be traced
// back to it.

import { type ChunkInfo, probeSite, yieldableBit } from "../calls/sites.ts";
import type { Coroutine } from "../coroutines/coroutine.ts";
import { current } from "../state.ts";
import type { LuaFunction, LuaValue } from "../values/values.ts";
import type { Closure } from "./cells.ts";

/** Which of a chunk's main functions is running. Several at once in one thread cannot be told apart. */
export class Runs {
  count = 0;
  current: Main | "several" | undefined = undefined;
  /** A main function that can yield may end without passing this way again. */
  inCoroutines: WeakMap<Coroutine, Main> | undefined = undefined;

  in(coroutine: Coroutine | undefined): Main | undefined {
    const main = (coroutine && this.inCoroutines?.get(coroutine)) ?? this.current;
    return main === "several" ? undefined : main;
  }
}

export type RunnableChunk = ChunkInfo & { runs: Runs };

/** Any function. Only one that `load` returned has a `λmain`. */
export interface Loadable extends Closure {
  λmain?: Main;
}

export class Main {
  readonly func: Loadable;
  chunk!: RunnableChunk;
  code!: Closure;
  /** What it was loaded with. */
  readonly environment: LuaValue;
  hasRun = false;

  constructor(chunk: RunnableChunk, code: LuaFunction, environment: LuaValue) {
    this.environment = environment;
    this.func = (site, ...values) => {
      if (site === probeSite) return this.code(site);
      const { runs } = this.chunk;
      const outer = runs.current;
      this.hasRun = true;
      runs.count++;
      if ((site & yieldableBit) !== 0 && current.coroutine) {
        runs.inCoroutines ??= new WeakMap();
        runs.inCoroutines.set(current.coroutine, this);
      }
      runs.current = outer === undefined || outer === this ? this : "several";
      try {
        return this.code(site, ...values);
      } finally {
        runs.current = outer;
      }
    };
    this.func.λmain = this;
    this.adopt(chunk, code);
  }

  adopt(chunk: RunnableChunk, code: Closure): void {
    this.chunk = chunk;
    this.code = code;
    code.λouter = this.func;
  }
}

/** The function that has the upvalues and the environment. */
export function codeOf(func: Loadable): Closure {
  return func.λmain?.code ?? func;
}
