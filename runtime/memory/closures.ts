// Closures that the collector has to know of: those that may be given out again, and those that it can copy.

import type { Closure } from "../reflection/cells.ts";
import { current } from "../state.ts";
import type { LuaFunction } from "../values/values.ts";

/** The last closure of one function, in 5.2 and 5.3, and the run of a declaration that its upvalues belong to. */
interface ClosureCache {
  run: object | undefined;
  closure: Closure | undefined;
}

const filledCaches = (): ClosureCache[] => [];
/** Keeps a program that loads chunk after chunk from holding on to them all. */
const mostFilledCaches = 4096;

export function closureCache(): ClosureCache {
  return { run: undefined, closure: undefined };
}

/** As in Lua, a cache keeps no closure from being collected. */
export function emptyClosureCaches(): void {
  for (const cache of current.state.part(filledCaches).splice(0)) cache.run = cache.closure = undefined;
}

function noteFilled(cache: ClosureCache): void {
  const filled = current.state.part(filledCaches);
  if (filled.length === mostFilledCaches) emptyClosureCaches();
  filled.push(cache);
}

/** `debug.upvaluejoin` may have changed them. */
function haveSameCells({ λup: cells }: Closure, { λup: others }: Closure): boolean {
  return cells?.every((cell, index) => cell === others?.[index]) ?? true;
}

export function reuse(cache: ClosureCache, run: object, fresh: Closure): LuaFunction {
  const last = cache.closure;
  if (last === undefined) noteFilled(cache);
  else if (cache.run === run && (last.λup === undefined || haveSameCells(last, fresh))) return last;
  cache.run = run;
  cache.closure = fresh;
  return fresh;
}

export interface Recipe {
  make(...captured: unknown[]): LuaFunction;
  captured: unknown[];
  takesArguments: boolean;
}

export interface DetachedClosure extends Closure {
  λrecipe?: Recipe;
}

/** Makes a closure that shares no scope with any other, and holds nothing but what can be listed. */
export function detached(make: Recipe["make"], captured: unknown[], takesArguments: boolean): LuaFunction {
  const closure: DetachedClosure = make(...captured);
  closure.λrecipe = { make, captured, takesArguments };
  return closure;
}
