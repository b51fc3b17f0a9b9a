// Lets a module see past level 2 without keeping frames. A function knows its caller from its site, so for
// `error(message, 3)` it is enough that each possible caller records its own: see runtime/reflection/records.ts.

import type { FunctionScope } from "../scopes/scope-facts.ts";
import { anyName, type Callers } from "./callers.ts";

/** For the name of a function: how many levels of its callers have to record theirs. */
export type Depths = ReadonlyMap<string, number>;

export class FarLevels {
  readonly recorders = new Set<FunctionScope>();
  readonly depths = new Map<string, number>();
  /** Whether a library function is among the levels. Only frames show what has called one. */
  crossesLibrary = false;
  private readonly callers: Callers;

  constructor(callers: Callers) {
    this.callers = callers;
  }

  askOfCallers(scope: FunctionScope, depth: number): void {
    if (depth === 0 || scope.parent === undefined) return;
    this.crossesLibrary ||= this.callers.isCalledBack(scope);
    for (const name of this.callers.namesOf(scope)) this.askByName(name, depth);
  }

  askByName(name: string, depth: number): void {
    if ((this.depths.get(name) ?? 0) >= depth) return;
    this.depths.set(name, depth);
    for (const { scope, isTail } of this.callers.of(name)) {
      this.recorders.add(scope);
      // A tail call takes no level.
      if (name !== anyName) this.askOfCallers(scope, isTail ? depth : depth - 1);
    }
  }
}
