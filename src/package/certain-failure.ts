// Finds a statement at which a module is sure to throw as it loads.

import { variableOf } from "../analysis/scopes/scope-facts.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import { RequireError } from "../link/resolver.ts";
import type * as Lua from "../syntax/ast.ts";
import { targetsOf } from "../syntax/walk.ts";
import { certainNodes, neededOperands } from "./certain-code.ts";
import type { Graph } from "./graph.ts";

/** Whether some module may give the global a value. */
function mayBeDefined(name: string, { modules }: Graph): boolean {
  return [...modules.values()].some(({ facts: { paths, use } }) => {
    const isGlobal = (node: Lua.Name) => variableOf(paths.scopes, node) === undefined;
    const opensGlobals = (node: Lua.Name) =>
      node.name === "_ENV" || /^(_G|setfenv|module)$/.test(paths.of(node) ?? "");
    const isTarget = (node: Lua.Name | Lua.Index) =>
      node.type === "Name" && node.name === name && isGlobal(node);
    return (
      use.reachesLoad ||
      paths.scopes.bindings.names.some(opensGlobals) ||
      paths.scopes.statements.some((statement) => targetsOf(statement).some(isTarget))
    );
  });
}

export function certainFailure(module: ModuleFacts, graph: Graph): RequireError | undefined {
  const { paths, facts } = module;
  const isAbsentGlobal = (node: Lua.Expression): node is Lua.Name =>
    node.type === "Name" &&
    node.name !== "arg" &&
    variableOf(paths.scopes, node) === undefined &&
    paths.of(node) === undefined &&
    !mayBeDefined(node.name, graph);
  for (const node of certainNodes(facts.chunk.body)) {
    if (node.type === "Call" && paths.of(node.callee) === "error") {
      return new RequireError(module, node, "it always raises this error");
    }
    const absent = neededOperands(node).find(isAbsentGlobal);
    if (absent) {
      const reason = `Lua ${facts.dialect.version} has no global '${absent.name}', and no module sets it`;
      return new RequireError(module, absent, reason);
    }
  }
  return undefined;
}
