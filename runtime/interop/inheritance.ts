// What the boundary can learn of a table without running any Lua code.

import { rawGet } from "../tables/raw-access.ts";
import { fieldsOf, Table } from "../tables/table.ts";
import type { LuaValue } from "../values/values.ts";

export function metafield(table: Table, event: string): LuaValue {
  return table.λmeta && fieldsOf(table.λmeta)[event];
}

/** Follows `__index` through tables. */
export function inherited(table: Table, key: LuaValue): LuaValue {
  let holder: LuaValue = table;
  for (let depth = 0; holder instanceof Table && depth < 2000; depth++) {
    const value = rawGet(holder, key);
    if (value !== undefined) return value;
    holder = metafield(holder, "__index");
  }
  return undefined;
}
