// Guesses which empty table constructors become objects. The guess affects speed alone.

import type * as Lua from "../syntax/ast.ts";
import { targetsOf } from "../syntax/walk.ts";
import type { Scopes } from "./scope-facts.ts";
import { variableOf } from "./scope-facts.ts";

/** Those that get a metatable, or a field by name through the local that holds them. */
export function findObjects(scopes: Scopes): Set<Lua.Expression> {
  const objects = new Set<Lua.Expression>();
  const mark = (node: Lua.Expression | undefined) => {
    const variable = node && variableOf(scopes, node);
    const source = variable ? variable.initializer : node;
    if (source?.type === "Table") objects.add(source);
  };
  for (const { callee, arguments: values } of scopes.calls)
    if (callee.type === "Name" && callee.name === "setmetatable") mark(values[0]);
  for (const statement of scopes.statements) {
    for (const target of targetsOf(statement))
      if (target.type === "Index" && target.key.type === "String") mark(target.object);
  }
  return objects;
}
