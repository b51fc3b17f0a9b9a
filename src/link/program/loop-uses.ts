// What a whole program needs of the runtime for its generic `for` loops and its to-be-closed variables.

import { mayGiveFourth } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";
import type { ModuleFacts } from "../module-facts.ts";
import type { Uses } from "./constants.ts";

/** For a program that reaches its globals only by name. */
export function loopUses(modules: ModuleFacts[]): Uses {
  const uses = modules.map(({ use }) => use);
  const isNamed = (path: string) => uses.some(({ named }) => named.has(path));
  // In 5.5, `__pairs` may give a value to close.
  const givers = modules[0].facts.dialect.edition < 5.5 ? ["pairs", "ipairs"] : ["ipairs"];
  const giversOfThree = givers.filter((path) => !uses.some(({ replaced }) => replaced.has(path)));
  let closing = false;
  for (const { facts, paths } of modules) {
    walk(facts.chunk, (node) => {
      if (node.type === "Local") closing ||= node.names.some(({ attribute }) => attribute === "close");
      if (node.type !== "GenericFor") return true;
      const [only] = node.values.length === 1 ? node.values : [];
      const givesThree = only?.type === "Call" && giversOfThree.includes(paths.of(only.callee) ?? "");
      closing ||= facts.dialect.hasClose && mayGiveFourth(node) && !givesThree;
      return true;
    });
  }
  return {
    closing,
    sequenceLoops: isNamed("ipairs"),
    tableLoops: isNamed("pairs") || isNamed("next"),
  };
}
