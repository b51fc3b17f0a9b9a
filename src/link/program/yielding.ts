// Where a yield can come from in a whole program: see `Profile.yielding`.

import type { Profile } from "../../analysis/profile.ts";
import { type FunctionScope, functionAt } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { type ModuleFacts, mayRequireJs } from "../module-facts.ts";

/** Whether each function that leads to a yield is only ever called by its own name, or made into a coroutine. */
function confinesYields({ facts, use, paths, flow }: ModuleFacts): boolean {
  const { scopes, functions } = facts;
  const yields = use.calls
    .filter(({ path }) => path === "coroutine.yield")
    .map(({ node }) => node as Lua.Call);
  if (yields.some(({ callee }) => paths.of(callee) !== "coroutine.yield")) return false;
  const yielding = new Set<FunctionScope>(yields.map(({ start }) => functionAt(scopes, start)));
  for (const { node, parent } of yielding) {
    if (parent === undefined) return false;
    const variable = parent.variables.find(({ initializer }) => initializer === node);
    if (variable && variable.writes.length > 0) return false;
    for (const mention of variable?.reads ?? [node]) {
      const call = flow.parentOf(mention);
      if (call.type !== "Call") return false;
      if (functions.calleeOf(call)?.node === node && call.callee === mention)
        yielding.add(functionAt(scopes, call.start));
      else if (!/^coroutine\.(create|wrap)$/.test(paths.of(call.callee) ?? "")) return false;
    }
  }
  return true;
}

/** `isSealed` says that the globals are reached only by name. */
export function findYielding(modules: ModuleFacts[], isSealed: boolean): Profile["yielding"] {
  if (modules.some((module) => mayRequireJs(module) || module.use.whole.has("coroutine"))) return "anywhere";
  const named = new Set(modules.flatMap(({ use }) => [...use.named]));
  if (![...named].some((path) => path.startsWith("coroutine."))) return "none";
  const isPlain = ({ use }: ModuleFacts) =>
    !use.escaped.has("coroutine.yield") &&
    ![...use.replaced, ...use.altered].some((path) => path.startsWith("coroutine"));
  // Any function that asks must be told whether its own site can yield.
  const isConfined = isSealed && !named.has("coroutine.isyieldable") && modules.every(isPlain);
  return isConfined && modules.every(confinesYields) ? "confined" : "anywhere";
}
