// Guesses which empty table constructors become objects. The guess affects speed alone.

import type * as Lua from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";
import type { Scopes } from "./scope-facts.ts";
import { variableOf } from "./scope-facts.ts";

/** Those that get a metatable, or a field by name through the local that holds them. */
export function findObjects(chunk: Lua.Chunk, scopes: Scopes): Set<Lua.Expression> {
  const objects = new Set<Lua.Expression>();
  const mark = (node: Lua.Expression | undefined) => {
    const variable = node && variableOf(scopes, node);
    const source = variable ? variable.initializer : node;
    if (source?.type === "Table") objects.add(source);
  };
  walk(chunk, (node) => {
    if (node.type === "Call" && node.callee.type === "Name" && node.callee.name === "setmetatable")
      mark(node.arguments[0]);
    const targets =
      node.type === "Assignment" ? node.targets : node.type === "FunctionStatement" ? [node.target] : [];
    for (const target of targets)
      if (target.type === "Index" && target.key.type === "String") mark(target.object);
    return true;
  });
  return objects;
}
