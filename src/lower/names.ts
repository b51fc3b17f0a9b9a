// JavaScript names for Lua's variables. No Lua name contains `$`, so every name that has one is ours.

import type { FunctionScope, Variable } from "../analysis/scope-facts.ts";

const reserved = new Set(
  `arguments await case catch class const continue debugger default delete enum eval export extends finally
  implements import instanceof interface let new null package private protected public static super switch this
  throw try typeof var void with yield undefined NaN Infinity break do else false for function if in return true
  while`.split(/\s+/),
);

/** Any text as an identifier that keeps what it can of it. */
export function identifierFrom(text: string): string {
  const name = text.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
  return reserved.has(name) ? `${name}$` : name;
}

export class Names {
  private readonly assigned = new Map<Variable, string>();
  /** A `let` hides an outer variable in the whole of its block, where a `local` does so only from there on. */
  private readonly visible: string[] = [];
  private readonly visibleCounts = new Map<string, number>();
  private readonly suffixes = new Map<string, number>();

  of(variable: Variable): string {
    return this.assigned.get(variable) as string;
  }

  /** A name that is used nowhere else in the chunk. */
  fresh(name: string): string {
    const suffix = (this.suffixes.get(name) ?? 0) + 1;
    this.suffixes.set(name, suffix);
    return name.includes("$") && !name.endsWith("$") ? `${name}${suffix}` : `${name}$${suffix}`;
  }

  declare(variable: Variable, isTaken = (name: string) => Boolean(this.visibleCounts.get(name))): string {
    let name = this.assigned.get(variable);
    if (name === undefined) {
      name = identifierFrom(variable.name);
      if (isTaken(name)) name = this.fresh(name);
      this.assigned.set(variable, name);
    }
    this.show(name);
    return name;
  }

  /** The name by which a function expression refers to itself. It must hide nothing that the function uses. */
  declareSelf(hint: string, scope: FunctionScope): string {
    const plain = identifierFrom(hint);
    const name = this.mayUse(scope, plain) ? this.fresh(plain) : plain;
    this.show(name);
    return name;
  }

  inScope<Result>(action: () => Result): Result {
    const depth = this.visible.length;
    const result = action();
    for (const name of this.visible.splice(depth)) this.count(name, -1);
    return result;
  }

  /** A folded constant is no upvalue to Lua, but it is a variable here. */
  private mayUse(scope: FunctionScope, name: string): boolean {
    if (!this.visibleCounts.get(name)) return false;
    for (let outer = scope.parent; outer; outer = outer.parent) {
      if (outer.variables.some((variable) => variable.folded && this.of(variable) === name)) return true;
    }
    return scope.upvalues.some((upvalue) => this.of(upvalue) === name);
  }

  private show(name: string): void {
    this.visible.push(name);
    this.count(name, 1);
  }

  private count(name: string, change: number): void {
    this.visibleCounts.set(name, (this.visibleCounts.get(name) ?? 0) + change);
  }
}
