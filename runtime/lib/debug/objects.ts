// Metatables of any value, user values and the registry.

import type { Site } from "../../calls/sites.ts";
import { noteMetatable } from "../../memory/watching.ts";
import { current } from "../../state.ts";
import { metatableOf } from "../../tables/metatables.ts";
import { rawGet, rawSet } from "../../tables/raw-access.ts";
import { Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import { typeName } from "../../values/type-name.ts";
import { type LuaValue, type Results, Userdata } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { rejectKind } from "../base/raw.ts";
import { mainThread } from "../coroutine/lifecycle.ts";
import { LightUserdata } from "./upvalues.ts";

export function getAnyMetatable(_site: Site): Results {
  return metatableOf(new Arguments("debug.getmetatable", arguments).any(1));
}

export function setAnyMetatable(_site: Site, value: LuaValue, metatable: LuaValue): Results {
  const args = new Arguments("debug.setmetatable", arguments);
  if (args.count < 2 || !(metatable === undefined || metatable instanceof Table))
    rejectKind(args, 2, "nil or table");
  if (value instanceof Table) value.λmeta = metatable;
  else if (value instanceof Userdata) value.metatable = metatable;
  else current.state.metatables[typeName(value)] = metatable;
  if (value instanceof Table || value instanceof Userdata) noteMetatable(value, metatable);
  return current.state.edition < 5.2 ? true : value;
}

export function getregistry(): Results {
  const { registry, globals, edition } = current.state;
  if (edition >= 5.2) {
    mainThread();
    rawSet(registry, 2, globals);
    if (uses.lua55 && current.state.edition >= 5.5) rawSet(registry, 1, rawGet(registry, 1) ?? false);
  }
  return registry;
}

/** From 5.4 on a userdata has as many user values as it was made with, and before that always one. */
export function getuservalue(_site: Site, value: LuaValue): Results {
  const hasMany = current.state.edition >= 5.4;
  const number = hasMany ? new Arguments("debug.getuservalue", arguments).index(2, 1) : 1;
  if (!(value instanceof Userdata)) return undefined;
  if (!hasMany) return value.userValues[0];
  return number >= 1 && number <= value.userValues.length ? [value.userValues[number - 1], true] : undefined;
}

export function setuservalue(_site: Site, holder: LuaValue): Results {
  const args = new Arguments("debug.setuservalue", arguments);
  const { edition } = current.state;
  const number = edition >= 5.4 ? args.index(3, 1) : 1;
  if (holder instanceof LightUserdata)
    args.reject(1, `${edition < 5.3 ? "full " : ""}userdata expected, got light userdata`);
  if (!(holder instanceof Userdata)) return args.rejectType(1, "userdata");
  const value = edition >= 5.3 ? args.any(2) : args.get(2) === undefined ? undefined : args.table(2);
  if (edition >= 5.4 && (number < 1 || number > holder.userValues.length)) return undefined;
  holder.userValues[number - 1] = value;
  return holder;
}

/** Since 5.4.3 this only reports the fixed limit on nested C calls. */
export function setcstacklimit(_site: Site): Results {
  new Arguments("debug.setcstacklimit", arguments).integer(1);
  return 200;
}
