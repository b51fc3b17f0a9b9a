// Metatables, and access that bypasses them.

import { nativeSite, type Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { noteMetatable } from "../../memory/watching.ts";
import { rawEqual } from "../../operators/comparison.ts";
import { current } from "../../state.ts";
import { setChecked } from "../../tables/indexing.ts";
import { metatableOf } from "../../tables/metatables.ts";
import { rawGet, rawLength } from "../../tables/raw-access.ts";
import { fieldsOf, isTable } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";

/** For the checks that name the type they were given only from 5.4 on. */
export function rejectKind(args: Arguments, position: number, expected: string): never {
  if (uses.olderDialects && current.state.edition < 5.4) args.reject(position, `${expected} expected`);
  return args.rejectType(position, expected);
}

export function getmetatable(site: Site, value: LuaValue): Results {
  if (arguments.length < 2) slowPath("getmetatable", site).any(1);
  const metatable = metatableOf(value);
  return metatable === undefined ? undefined : (fieldsOf(metatable).__metatable ?? metatable);
}

export function setmetatable(_site: Site, table: LuaValue, metatable: LuaValue): Results {
  if (isTable(table) && isTable(metatable) && table.λmeta === undefined) {
    table.λmeta = metatable;
    noteMetatable(table, metatable);
    return table;
  }
  return replaceMetatable(slowPath("setmetatable", ...arguments));
}

function replaceMetatable(args: Arguments): Results {
  const table = args.table(1);
  const metatable = args.get(2);
  if (args.count < 2 || !(metatable === undefined || isTable(metatable))) rejectKind(args, 2, "nil or table");
  if (table.λmeta !== undefined && fieldsOf(table.λmeta).__metatable !== undefined) {
    fail(args.site, "cannot change a protected metatable");
  }
  table.λmeta = metatable;
  noteMetatable(table, metatable);
  return table;
}

/** Names the first argument that is missing, or a first one that is no table. */
function rejectAccess(args: Arguments): never {
  args.table(1);
  return args.reject(args.count + 1, "value expected");
}

export function rawequal(_site: Site, left: LuaValue, right: LuaValue): Results {
  if (arguments.length < 3) slowPath("rawequal", ...arguments).any(arguments.length);
  return rawEqual(left, right);
}

export function rawget(_site: Site, table: LuaValue, key: LuaValue): Results {
  if (isTable(table) && arguments.length > 2) return rawGet(table, key);
  return rejectAccess(slowPath("rawget", ...arguments));
}

export function rawset(_site: Site, table: LuaValue, key: LuaValue, value: LuaValue): Results {
  if (!(isTable(table) && arguments.length > 3)) rejectAccess(slowPath("rawset", ...arguments));
  setChecked(nativeSite, table, key, value);
  return table;
}

export function rawlen(_site: Site, value: LuaValue): Results {
  if (isTable(value)) return rawLength(value);
  return typeof value === "string"
    ? value.length
    : rejectKind(slowPath("rawlen", ...arguments), 1, "table or string");
}
