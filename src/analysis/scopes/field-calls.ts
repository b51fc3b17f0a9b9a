// The method calls that 5.5 makes by reading a field, so that its messages say `field 'name'`. Its instruction
// for a method takes only a short name that is among the first constants of the function.

import type { MethodCall } from "../../syntax/ast.ts";
import { walk } from "../../syntax/walk.ts";
import type { Scopes } from "./scope-facts.ts";

const longestShortString = 40;
const reachableConstants = 256;

/** Only strings are counted. Which numbers become constants depends on the instructions that use them. */
export function findFieldCalls({
  functions,
  bindings,
}: Pick<Scopes, "functions" | "bindings">): Set<MethodCall> {
  const found = new Set<MethodCall>();
  for (const { body } of functions.keys()) {
    const places = new Map<string, number>();
    const calls: MethodCall[] = [];
    walk(body, (node) => {
      if (node.type === "MethodCall") calls.push(node);
      const isGlobal = node.type === "Name" && bindings.get(node)?.kind === "global";
      const text = isGlobal ? node.name : node.type === "String" ? node.value : undefined;
      if (text !== undefined && !places.has(text)) places.set(text, places.size);
      return node.type !== "Function";
    });
    for (const call of calls) {
      const { value } = call.method;
      if (value.length > longestShortString || (places.get(value) as number) >= reachableConstants)
        found.add(call);
    }
  }
  return found;
}
