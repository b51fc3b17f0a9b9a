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

/** Stands in for the code of a chunk that has not been compiled yet: see loading/postponing.ts. */
interface Postponed {
  evaluate(values: LuaValue[]): readonly LuaValue[] | undefined;
  compile(): Main;
}

export class Main {
  readonly func: Loadable;
  private ownChunk: RunnableChunk | undefined;
  private ownCode: Closure | undefined;
  postponed: Postponed | undefined;
  /** What its code was made with, or will be. */
  environment: LuaValue;
  hasRun = false;

  constructor(chunk: RunnableChunk | undefined, code: LuaFunction | undefined, environment: LuaValue) {
    this.environment = environment;
    // V8 takes a function that is assigned straight to a property to be long-lived, and all that it holds with it.
    const func: Loadable = (site, ...values) => {
      if (site === probeSite) return this.code(site);
      const results = this.postponed?.evaluate(values);
      if (results !== undefined) return results.length === 1 ? results[0] : results;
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
    func.λmain = this;
    this.func = func;
    if (chunk && code) this.adopt(chunk, code);
  }

  get chunk(): RunnableChunk {
    return this.ownChunk ?? this.compile().chunk;
  }

  get code(): Closure {
    return this.ownCode ?? this.compile().code;
  }

  private compile(): Main {
    const compiled = (this.postponed as Postponed).compile();
    this.adopt(compiled.chunk, compiled.code);
    return compiled;
  }

  adopt(chunk: RunnableChunk, code: Closure): void {
    this.postponed = undefined;
    this.ownChunk = chunk;
    this.ownCode = code;
    code.λouter = this.func;
  }
}

/** The function that has the upvalues and the environment. */
export function codeOf(func: Loadable): Closure {
  return func.λmain?.code ?? func;
}
