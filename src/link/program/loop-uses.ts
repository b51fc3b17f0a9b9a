// What a whole program needs of the runtime for its generic `for` loops and its to-be-closed variables.

import type * as Lua from "../../syntax/ast.ts";
import { mayGiveFourth } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";
import type { ModuleFacts } from "../module-facts.ts";
import { wholeLibraries } from "../set-up.ts";
import type { Uses } from "./constants.ts";

/** For a program that reaches its globals only by name. */
export function loopUses(modules: ModuleFacts[]): Uses {
  const uses = modules.map(({ use }) => use);
  const isNamed = (path: string) => uses.some(({ named }) => named.has(path));
  const callsOf = (name: string) =>
    uses.flatMap(({ calls }) => calls.filter(({ path }) => path === name).map(({ node }) => node));
  // In 5.5, `__pairs` may give a value to close.
  const givers = modules[0].facts.dialect.edition < 5.5 ? ["pairs", "ipairs"] : ["ipairs"];
  const giversOfThree = givers.filter((path) => !uses.some(({ replaced }) => replaced.has(path)));
  /** The calls that are all that a loop is given. */
  const headers = new Set<Lua.Node>();
  let closing = false;
  for (const { facts, paths } of modules) {
    walk(facts.chunk, (node) => {
      if (node.type === "Local") closing ||= node.names.some(({ attribute }) => attribute === "close");
      if (node.type !== "GenericFor") return true;
      const [only] = node.values.length === 1 ? node.values : [];
      if (only) headers.add(only);
      const givesThree = only?.type === "Call" && giversOfThree.includes(paths.of(only.callee) ?? "");
      closing ||= facts.dialect.hasClose && mayGiveFourth(node) && !givesThree;
      return true;
    });
  }
  const showsNext =
    uses.some(({ escaped }) => escaped.has("pairs")) || callsOf("pairs").some((call) => !headers.has(call));
  // `table.foreach`, `table.maxn` and LuaJIT's `table.clear` step through a table as `next` does.
  const holdsStepper = modules.map(wholeLibraries).some((held) => held.has("table") || held.has("jit"));
  return {
    closing,
    sequenceLoops: isNamed("ipairs"),
    tableLoops: isNamed("pairs") || isNamed("next"),
    next: showsNext || holdsStepper || ["next", "table.foreach", "table.maxn"].some(isNamed),
  };
}
