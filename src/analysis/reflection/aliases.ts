// The names by which a value may be known: `get` may be `getlocal` after `local get = debug and debug.getlocal`.
// A function of the debug library is recognised by its name, because it often arrives from another file.

import type * as Lua from "../../syntax/ast.ts";
import { lastWordOf, withoutParentheses, wordOf } from "../../syntax/spine.ts";
import { bindingsOf, walk } from "../../syntax/walk.ts";
import { type Scopes, type Variable, variableOf } from "../scopes/scope-facts.ts";

/** How far an alias is followed. */
const longestChain = 8;

export function isFieldOfDebug(node: Lua.Expression | undefined): node is Lua.Index {
  return node?.type === "Index" && lastWordOf(node.object) === "debug";
}

export class Aliases {
  private readonly scopes: Scopes;
  private readonly assigned = new Map<Variable, Lua.Expression>();
  /** The globals and fields that are given a function of the debug library, as in `{ peek = debug.getlocal }`. */
  private readonly renamed = new Map<string | undefined, string | undefined>();

  constructor(scopes: Scopes) {
    this.scopes = scopes;
    for (const node of scopes.statements) {
      if (node.type !== "Assignment") continue;
      node.targets.forEach((target, index) => {
        const variable = variableOf(scopes, target);
        if (variable && node.values[index]) this.assigned.set(variable, node.values[index]);
      });
    }
    if (scopes.indexings.some(isFieldOfDebug)) walk(scopes.chunk.node, (node) => this.observeStores(node));
  }

  private observeStores(node: Lua.Node): undefined {
    const [targets, values] =
      node.type === "Field" && node.key ? [[node.key], [node.value]] : bindingsOf(node);
    targets.forEach((target, index) => {
      const field = variableOf(this.scopes, target)
        ? undefined
        : this.sourcesOf(values[index]).find(isFieldOfDebug);
      if (field) this.renamed.set(lastWordOf(target), wordOf(field.key));
    });
  }

  /** The expression, and those whose value it may have: through `and`, `or` and locals. */
  sourcesOf(expression: Lua.Expression | undefined, sources: Lua.Expression[] = [], depth = 0) {
    if (expression === undefined || depth > longestChain) return sources;
    const node = withoutParentheses(expression);
    const variable = variableOf(this.scopes, node);
    sources.push(node);
    if (variable) {
      this.sourcesOf(variable.initializer, sources, depth + 1);
      if (variable.writes.length > 0) this.sourcesOf(this.assigned.get(variable), sources, depth + 1);
    } else if (node.type === "Binary" && (node.operator === "and" || node.operator === "or")) {
      if (node.operator === "or") this.sourcesOf(node.left, sources, depth + 1);
      this.sourcesOf(node.right, sources, depth + 1);
    }
    return sources;
  }

  namesOf(expression: Lua.Expression): string[] {
    const names: string[] = [];
    for (const node of this.sourcesOf(expression)) {
      if (node.type === "Index" && node.key.type === "String") names.push(node.key.value);
      else if (node.type === "Name" && variableOf(this.scopes, node)?.initializer?.type !== "Function")
        names.push(node.name);
    }
    return this.renamed.size === 0
      ? names
      : names.concat(names.flatMap((name) => this.renamed.get(name) ?? []));
  }

  /** Whether it is what `load` gave, perhaps through `assert`. */
  isLoaded(expression: Lua.Expression | undefined): boolean {
    return this.sourcesOf(expression).some((node) => {
      if (node.type !== "Call") return false;
      const names = this.namesOf(node.callee);
      return names.includes("assert")
        ? this.isLoaded(node.arguments[0])
        : names.some((name) => name.startsWith("load"));
    });
  }
}
