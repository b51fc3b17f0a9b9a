// 5.2 and 5.3 give a function's last closure again if its upvalues are the same variables. They are the same for as
// long as the latest of their declarations has not run again.

import type * as Lua from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
import { walk } from "../../syntax/walk.ts";
import type { FunctionScope, Scopes, Variable } from "./scope-facts.ts";
import { variableOf } from "./scope-facts.ts";

const loops = new Set(["While", "Repeat", "NumericFor", "GenericFor"]);

function startOf(variable: Variable): number {
  return variable.declaration?.start ?? -1;
}

export class ClosureReuse {
  /** A number for each statement or block that is the latest declaration of some function's upvalues. */
  readonly declarations = new Map<Lua.Node, number>();
  /** That number, for each function that can be evaluated twice with the same upvalues. */
  readonly functions = new Map<FunctionScope, number>();
  private readonly scopes: Scopes;
  private readonly declarers = new Map<Variable | undefined, Lua.Node>();

  constructor(scopes: Scopes, { version }: Dialect) {
    this.scopes = scopes;
    if (version === "5.2" || version === "5.3") this.find(this.findCalledOnly());
  }

  /** Functions whose closures nothing can compare. */
  private findCalledOnly(): Set<Lua.Node | undefined> {
    const callees = new Set<Lua.Node>(this.scopes.calls.map(({ callee }) => callee));
    const variables = [...this.scopes.functions.values()].flatMap((scope) => scope.variables);
    const called = variables.filter(({ reads }) => reads.every((read) => callees.has(read)));
    return new Set(called.map(({ initializer }) => initializer));
  }

  private find(calledOnly: Set<Lua.Node | undefined>): void {
    const { scopes, declarers } = this;
    const { body } = scopes.chunk.node;
    declarers.set(scopes.environment, body);
    const openLoops: Lua.Span[] = [];
    let lastLabel = -1;
    walk(body, (node) => {
      while ((openLoops.at(-1)?.end ?? Infinity) <= node.start) openLoops.pop();
      if (loops.has(node.type)) openLoops.push(node);
      if (node.type === "Label") lastLabel = node.start;
      // A `goto` can run a statement again without entering its block again, so the statement takes precedence.
      if (node.type === "Block")
        for (const variable of scopes.declarations.get(node) ?? []) declarers.set(variable, node);
      const names = node.type === "Local" ? node.names : node.type === "LocalFunction" ? [node.name] : [];
      for (const name of names) declarers.set(variableOf(scopes, name), node);
      if (node.type === "Function" && !calledOnly.has(node))
        this.consider(
          scopes.functions.get(node) as FunctionScope,
          Math.max(lastLabel, openLoops.at(-1)?.start ?? -1),
        );
      return true;
    });
  }

  /** `loopStart` is the latest place from which control can come back to the function. */
  private consider(scope: FunctionScope, loopStart: number): void {
    const latest = scope.upvalues.reduce(
      (one, other) => (startOf(other) > startOf(one) ? other : one),
      this.scopes.environment,
    );
    if (latest.owner === scope.parent && loopStart <= startOf(latest)) return;
    const declarer = this.declarers.get(latest) as Lua.Node;
    if (!this.declarations.has(declarer)) this.declarations.set(declarer, this.declarations.size + 1);
    this.functions.set(scope, this.declarations.get(declarer) as number);
  }
}
