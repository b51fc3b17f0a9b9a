// Which expressions name something that the standard environment starts with, such as `string.rep`.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Scopes } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";

/** Real code reaches a library in two or three steps, through locals, `require` and `rawget`. */
const longestRoute = 12;

/** The expression that a local holds for its whole life. */
export function fixedValue(scopes: Scopes, node: Lua.Name): Lua.Expression | undefined {
  const variable = variableOf(scopes, node);
  return variable?.writes.length === 0 ? variable.initializer : undefined;
}

/** A path is `_G` for the global table, `print` or `string` for a global, and `string.rep` for a field. */
export class GlobalPaths {
  readonly scopes: Scopes;
  /** Only a function has a value here. */
  private readonly standard: ReadonlyMap<string, unknown>;
  /** Every path of the dialect's standard library, by its library and its key. */
  private readonly members = new Map<string, Map<string, string>>();

  constructor(scopes: Scopes, standard: ReadonlyMap<string, unknown>) {
    this.scopes = scopes;
    this.standard = standard;
    for (const path of standard.keys()) {
      const dot = path.indexOf(".");
      const library = dot < 0 ? "_G" : path.slice(0, dot);
      this.members.set(library, (this.members.get(library) ?? new Map()).set(path.slice(dot + 1), path));
    }
  }

  isLibrary(path: string): boolean {
    return this.members.has(path);
  }

  isFunction(path: string): boolean {
    return this.standard.get(path) !== undefined;
  }

  /** The text of a key, if it is a literal or a local that holds one. */
  literalKey(key: Lua.Expression): string | undefined {
    const node = withoutParentheses(key);
    const value = node.type === "Name" ? fixedValue(this.scopes, node) : node;
    return value?.type === "String" ? value.value : undefined;
  }

  /** The path that an expression is certain to give. name-flow.ts finds those that it may give. */
  of(expression: Lua.Expression, steps = longestRoute): string | undefined {
    if (steps === 0) return undefined;
    const node = withoutParentheses(expression);
    if (node.type === "Name") {
      const variable = variableOf(this.scopes, node);
      if (variable === undefined) return this.field("_G", node.name);
      if (variable === this.scopes.environment) return "_G";
      const value = fixedValue(this.scopes, node);
      return value && this.of(value, steps - 1);
    }
    if (node.type === "Index") return this.fieldAt(node.object, node.key, steps - 1);
    if (node.type !== "Call") return undefined;
    const [first, second] = node.arguments;
    const callee = first && this.of(node.callee, steps - 1);
    if (callee === "rawget" && second) return this.fieldAt(first, second, steps - 1);
    return callee === "require" && first.type === "String" && this.isLibrary(first.value)
      ? first.value
      : undefined;
  }

  field(owner: string, key: string): string | undefined {
    if (owner === "package.loaded") return this.isLibrary(key) ? key : undefined;
    return this.members.get(owner)?.get(key);
  }

  private fieldAt(object: Lua.Expression, key: Lua.Expression, steps: number): string | undefined {
    if (key.type !== "String") return undefined;
    const owner = this.of(object, steps);
    return owner && this.field(owner, key.value);
  }
}
