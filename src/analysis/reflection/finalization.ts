// Finds the functions through which an object with a finalizer is likely to reach itself. Their closures are
// detached from the scopes around them, so that the collector can copy them: see runtime/memory/ghosts.ts.

import type * as Lua from "../../syntax/ast.ts";
import { lastWordOf } from "../../syntax/spine.ts";
import { bindingsOf, contains, walk } from "../../syntax/walk.ts";
import type { Words } from "../capabilities/words.ts";
import type { FunctionScope, Scopes, Variable } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";

/** The values that are stored under the key `__gc`. */
function findFinalizers(chunk: Lua.Chunk): Lua.Expression[] {
  const finalizers: Lua.Expression[] = [];
  walk(chunk, (node) => {
    const [keys, values] = node.type === "Field" && node.key ? [[node.key], [node.value]] : bindingsOf(node);
    finalizers.push(...values.filter((_, index) => keys[index] && lastWordOf(keys[index]) === "__gc"));
    return true;
  });
  return finalizers;
}

/** The variables of each inner block that declares an object, or gives one its metatable. */
function findNeighbours(scopes: Scopes): Set<Variable> {
  const blocks = [...scopes.declarations.keys()];
  // An inner block comes before the blocks around it.
  const blockAround = (node: Lua.Span) => blocks.find((block) => contains(block, node));
  const neighbours = new Set<Variable>();
  for (const call of scopes.calls) {
    if (!/^(setmetatable|newproxy)$/.test(lastWordOf(call.callee) ?? "")) continue;
    const object = call.arguments[0] && variableOf(scopes, call.arguments[0]);
    const home = object && blocks.find((block) => scopes.declarations.get(block)?.includes(object));
    for (const block of [blockAround(call), home]) {
      if (block === undefined || block === scopes.chunk.node.body) continue;
      for (const variable of scopes.declarations.get(block) ?? []) neighbours.add(variable);
    }
  }
  return neighbours;
}

export class Finalization {
  readonly detached = new Set<FunctionScope>();
  /** Their upvalues that cannot be handed over by value, and so live in cells. */
  readonly shared = new Set<Variable>();

  /** Whether a captured variable reaches every closure by value, and so is not kept in its scope. */
  isHandedOver(variable: Variable): boolean {
    const mayUseScope = (scope: FunctionScope) =>
      !this.detached.has(scope) && scope.upvalues.includes(variable);
    return this.detached.size > 0 && !variable.owner.children.some(mayUseScope);
  }

  constructor(chunk: Lua.Chunk, scopes: Scopes, words: Words) {
    const finalizers = words.has("__gc") ? findFinalizers(chunk) : [];
    if (finalizers.length === 0) return;
    const definitions = new Set<Lua.Node>(
      finalizers.map((node) => variableOf(scopes, node)?.initializer ?? node),
    );
    const neighbours = findNeighbours(scopes);
    for (const scope of scopes.functions.values()) {
      if (!definitions.has(scope.node) && !scope.upvalues.some((upvalue) => neighbours.has(upvalue)))
        continue;
      this.detached.add(scope);
      for (const upvalue of scope.upvalues)
        if (upvalue.writes.length > 0 || upvalue.initializer === scope.node) this.shared.add(upvalue);
    }
  }
}
