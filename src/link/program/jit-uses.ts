// What a whole program needs of the two types that LuaJIT adds.

import { walk } from "../../syntax/walk.ts";
import type { ModuleFacts } from "../module-facts.ts";

function mayRequireBuffers({ use, requires }: ModuleFacts): boolean {
  return (
    use.reachesLoad !== undefined ||
    requires.known.some(({ name }) => name === "string.buffer") ||
    requires.computed.some(({ prefix }) => "string.buffer".startsWith(prefix))
  );
}

function hasBoxedLiteral({ facts }: ModuleFacts): boolean {
  let isFound = false;
  walk(facts.chunk, (node) => {
    isFound ||= node.type === "BoxedInteger";
    return !isFound;
  });
  return isFound;
}

export function jitUses(modules: ModuleFacts[]): { stringBuffers: boolean; boxedIntegers: boolean } {
  const isJit = modules[0].facts.dialect.hasBoxedIntegers;
  const stringBuffers = isJit && modules.some(mayRequireBuffers);
  // A buffer can decode one.
  return { stringBuffers, boxedIntegers: stringBuffers || (isJit && modules.some(hasBoxedLiteral)) };
}
