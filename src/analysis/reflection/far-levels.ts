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

  /** For level 2, which a site shows unless the call was a tail call. One to a local function passes its site on. */
  askOfTailCallers(scope: FunctionScope, passesSites: boolean): void {
    for (const name of scope.parent ? this.callers.namesOf(scope) : []) {
      for (const caller of name === anyName ? [] : this.callers.of(name)) {
        if (!caller.isTail || (caller.isOfLocal && passesSites) || this.recorders.has(caller.scope)) continue;
        this.recorders.add(caller.scope);
        this.askOfTailCallers(caller.scope, false);
      }
    }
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
