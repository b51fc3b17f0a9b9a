// Guesses which empty tables will grow into objects of one kind. The engine gives those one hidden class, with room
// for their fields, if they come from one constructor. This affects speed alone.

import type * as Lua from "../../syntax/ast.ts";
import { lastWordOf, withoutParentheses } from "../../syntax/spine.ts";
import { targetsOf } from "../../syntax/walk.ts";
import { type Scopes, variableOf } from "../scopes/scope-facts.ts";

/** Names a table's family after its metatable, or else after the first field that is stored through its local. */
export function findFamilies(scopes: Scopes): ReadonlyMap<Lua.TableConstructor, string> {
  const families = new Map<Lua.TableConstructor, string>();
  const note = (operand: Lua.Expression, family: string) => {
    const node = withoutParentheses(operand);
    const source = variableOf(scopes, node)?.initializer ?? node;
    if (source.type === "Table" && source.fields.length === 0 && !families.has(source))
      families.set(source, family);
  };
  for (const { callee, arguments: values } of scopes.calls) {
    if (callee.type !== "Name" || callee.name !== "setmetatable" || values.length < 2) continue;
    const [table, metatable] = values;
    note(
      table,
      `metatable ${variableOf(scopes, metatable)?.index ?? lastWordOf(metatable) ?? metatable.start}`,
    );
  }
  for (const statement of scopes.statements) {
    for (const target of targetsOf(statement))
      if (target.type === "Index" && target.key.type === "String")
        note(target.object, `field ${target.key.value}`);
  }
  return families;
}
