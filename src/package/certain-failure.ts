// Finds a statement at which a module is sure to throw as it loads.

import { variableOf } from "../analysis/scopes/scope-facts.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import { RequireError } from "../link/resolver.ts";
import type * as Lua from "../syntax/ast.ts";
import { targetsOf, walk } from "../syntax/walk.ts";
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

/** Looks only at what runs whatever happens: not into functions, branches, loops or `and` and `or`. */
export function certainFailure(module: ModuleFacts, graph: Graph): RequireError | undefined {
  const { paths, facts } = module;
  const isAbsentGlobal = (node: Lua.Expression): node is Lua.Name =>
    node.type === "Name" &&
    node.name !== "arg" &&
    variableOf(paths.scopes, node) === undefined &&
    paths.of(node) === undefined &&
    !mayBeDefined(node.name, graph);
  const firstExit = paths.scopes.statements.find(
    (node) =>
      (node.type === "Return" || node.type === "Goto") &&
      !paths.scopes.chunk.children.some(
        (inner) => inner.node.start <= node.start && node.end <= inner.node.end,
      ),
  );
  let failure: RequireError | undefined;
  walk(facts.chunk, (node) => {
    if (failure || node.start >= (firstExit?.end ?? Infinity)) return false;
    const used = "callee" in node ? node.callee : "object" in node ? node.object : undefined;
    if (node.type === "Call" && paths.of(node.callee) === "error") {
      failure = new RequireError(module, node, "it always raises this error");
    } else if (used && isAbsentGlobal(used)) {
      const reason = `Lua ${facts.dialect.version} has no global '${used.name}', and no module sets it`;
      failure = new RequireError(module, used, reason);
    }
    if (node.type === "Binary") return node.operator !== "and" && node.operator !== "or";
    return node.type === "Chunk" || node.type === "Do" || (node.type !== "If" && !("body" in node));
  });
  return failure;
}
