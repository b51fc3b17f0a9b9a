// Finds the locals whose fields are read or written several times, so that each can be checked for nil once:
//
//     const self$ = self ?? false;
//     … self$.x … self$.y …
//
// With `self?.x` the engine would check the object's hidden class anew at each field.

import type * as Lua from "../../syntax/ast.ts";
import type { MemoryUse } from "../capabilities/memory.ts";
import { functionAt, type Scopes, type Variable, variableOf } from "../scopes/scope-facts.ts";
import { type Heat, Temperature } from "./heat.ts";
import { type Kind, Type } from "./kind.ts";

interface Known {
  scopes: Scopes;
  heat: Heat;
  flow: { of(node: Lua.Expression): Kind };
  /** A second variable would keep a value alive that a test of the collector expects to die. */
  memory: MemoryUse;
  isOpen(variable: Variable): boolean;
}

const roles = new Set<Variable["role"]>(["local", "parameter", "iterated"]);
const leastUses = 3;

export function findReceivers({ scopes, heat, flow, memory, isOpen }: Known): ReadonlySet<Variable> {
  const uses = new Map<Variable, number>();
  for (const node of scopes.indexings) {
    const variable = node.key.type === "String" ? variableOf(scopes, node.object) : undefined;
    if (variable === undefined || variable.writes.length > 0 || !roles.has(variable.role)) continue;
    if (heat.of(node) === Temperature.cold || !(flow.of(node.object).types & Type.nil)) continue;
    if (variable.captured && functionAt(scopes, node.start) !== variable.owner) continue;
    uses.set(variable, (uses.get(variable) ?? 0) + 1);
  }
  const receivers = new Set<Variable>();
  for (const [variable, count] of uses)
    if (count >= leastUses && !isOpen(variable) && !memory.isMentionedIn(variable.owner.node))
      receivers.add(variable);
  return receivers;
}
