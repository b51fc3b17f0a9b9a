// JavaScript names for Lua's variables. No Lua name contains `$`, so every name that has one is ours.

import type { FunctionScope, Variable } from "../../analysis/scopes/scope-facts.ts";

const reserved = new Set(
  `arguments await case catch class const continue debugger default delete enum eval export extends finally
  implements import instanceof interface let new null package private protected public static super switch this
  throw try typeof var void with yield undefined NaN Infinity break do else false for function if in return true
  while`.split(/\s+/),
);

/** Any text as an identifier that keeps what it can of it. */
export function identifierFrom(text: string): string {
  const name = /^[A-Za-z_]\w*$/.test(text) ? text : text.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
  return reserved.has(name) ? `${name}$` : name;
}

export class Names {
  private readonly assigned: (string | undefined)[];
  /** A `let` hides an outer variable in the whole of its block, where a `local` does so only from there on. */
  private readonly visible: string[] = [];
  private readonly visibleCounts = new Map<string, number>();
  private readonly suffixes = new Map<string, number>();

  constructor(variableCount: number) {
    this.assigned = new Array(variableCount);
  }

  of(variable: Variable): string {
    return this.assigned[variable.index] as string;
  }

  /** A name that is used nowhere else in the chunk. */
  fresh(name: string): string {
    const suffix = (this.suffixes.get(name) ?? 0) + 1;
    this.suffixes.set(name, suffix);
    return name.includes("$") && !name.endsWith("$") ? `${name}${suffix}` : `${name}$${suffix}`;
  }

  /** It gets its own name unless that is among the `taken`, which are by default all that are visible. */
  declare(variable: Variable, taken?: Set<string>): string {
    const plain = identifierFrom(variable.name);
    const isTaken = taken ? taken.has(plain) : this.visibleCounts.get(plain);
    // A twin keeps the names of the plain body, whose inner functions it shares.
    const name = this.assigned[variable.index] ?? (isTaken ? this.fresh(plain) : plain);
    this.assigned[variable.index] = name;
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

  /** The names that a variable with a number after its name is hiding. */
  hidden(): string[] {
    return this.visible.flatMap((name) => /^(\w+\$?)\$\d+$/.exec(name)?.[1] ?? []);
  }

  inScope<Result>(action: () => Result): Result {
    const depth = this.visible.length;
    const result = action();
    while (this.visible.length > depth) this.count(this.visible.pop() as string, -1);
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
