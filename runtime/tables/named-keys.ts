// What compiled code calls for a key that is written as a name.

import type { Site } from "../calls/sites.ts";
import type { LuaValue, Results } from "../values/values.ts";
import { index, setIndex } from "./indexing.ts";
import { defineField, fieldsOf, isTable, type Table } from "./table.ts";

/** The rest of `object.key`, once the code has found that the object does not have the key itself. */
export function inherit(site: Site, object: LuaValue, key: string): LuaValue {
  return isTable(object) && object.λmeta === undefined ? undefined : index(site, object, key);
}

/** Whether a string key can be stored in the value as a property. */
export function isPlain(value: LuaValue): value is Table {
  return isTable(value) && (value.λmeta === undefined || fieldsOf(value.λmeta).__newindex === undefined);
}

/** `object.key = value` in code that runs once. It keeps a class or a module on a hidden class, however large. */
export function storeField(site: Site, object: LuaValue, key: string, value: LuaValue): Results {
  const isNew = isPlain(object) && typeof object.λhash === "number" && fieldsOf(object)[key] === undefined;
  if (!isNew || value === undefined) return setIndex(site, object, key, value);
  defineField(object, key, value);
  return undefined;
}
