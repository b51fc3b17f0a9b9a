// Indexing, assignment and length, with metamethods: what compiled code calls when its inline path misses.

import { callable } from "../calls/calls.ts";
import type { Site } from "../calls/sites.ts";
import { andThen } from "../coroutines/suspension.ts";
import { sizeOf } from "../engine/string-access.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import { first, type LuaValue, type Results } from "../values/values.ts";
import { isSmall } from "./keys.ts";
import { metamethod, metatableOf, operandName, typeFailure } from "./metatables.ts";
import { rawGet, rawLength, rawSet, setsInRun } from "./raw-access.ts";
import { defineField, fieldsOf, isDictionary, isTable, type Table } from "./table.ts";

const longestChain = 2000;

function failOnLoop(site: Site, event: string, oldName: string): never {
  return fail(
    site,
    !uses.olderDialects || current.state.hasIntegers
      ? `'${event}' chain too long; possible loop`
      : `loop in ${oldName}`,
  );
}

export function index(site: Site, object: LuaValue, key: LuaValue): LuaValue {
  return rawGet(object, key) ?? inherit(site, object, key);
}

/** The rest of `object[key]`, once it is known that the object does not have the key itself. */
export function inherit(site: Site, object: LuaValue, key: LuaValue): LuaValue {
  if (!isTable(object)) return followIndex(site, object, metatableOf(object), key);
  const metatable = object.λmeta;
  return metatable === undefined ? undefined : followIndex(site, object, metatable, key);
}

function followIndex(site: Site, object: LuaValue, ownMetatable: Table | undefined, key: LuaValue): LuaValue {
  let holder = object;
  let metatable = ownMetatable;
  for (let depth = 1; ; depth++) {
    const handler = metatable && fieldsOf(metatable).__index;
    if (handler === undefined) {
      if (isTable(holder)) return undefined;
      throw typeFailure(site, "index", holder, depth === 1 ? operandName(site, 0) : undefined);
    }
    if (typeof handler === "function") return andThen(handler(site, holder, key), first);
    if (depth === longestChain) failOnLoop(site, "__index", "gettable");
    holder = handler;
    const value = rawGet(holder, key);
    if (value !== undefined) return value;
    metatable = metatableOf(holder);
  }
}

/** A raw store that refuses the keys that no table can have. */
export function setChecked(site: Site, table: Table, key: LuaValue, value: LuaValue): void {
  if (key === undefined) fail(site, "table index is nil");
  if (Number.isNaN(key)) fail(site, "table index is NaN");
  rawSet(table, key, value);
}

export function setIndex(site: Site, object: LuaValue, key: LuaValue, value: LuaValue): Results {
  if (isSmall(key) && setsInRun(object as Table, key | 0, value)) return undefined;
  if (!isPlain(object) || key === undefined || Number.isNaN(key)) return delegate(site, object, key, value);
  rawSet(object, key, value);
  return undefined;
}

/** Whether the value is a table whose stores are raw. */
export function isPlain(value: LuaValue): value is Table {
  if (!isTable(value)) return false;
  const metatable = value.λmeta;
  return metatable === undefined || fieldsOf(metatable).__newindex === undefined;
}

/** `object.key = value` in code that runs once. It keeps a class or a module on a hidden class, however large. */
export function storeField(site: Site, object: LuaValue, key: string, value: LuaValue): Results {
  const isNew = isPlain(object) && !isDictionary(object) && fieldsOf(object)[key] === undefined;
  if (!isNew || value === undefined) return setIndex(site, object, key, value);
  defineField(object, key, value);
  return undefined;
}

/** Follows `__newindex`. */
function delegate(site: Site, object: LuaValue, key: LuaValue, value: LuaValue): Results {
  let holder = object;
  for (let depth = 0; depth < longestChain; depth++) {
    let handler: LuaValue;
    if (isTable(holder)) {
      const metatable = holder.λmeta;
      handler = metatable && fieldsOf(metatable).__newindex;
      if (handler === undefined || rawGet(holder, key) !== undefined) {
        setChecked(site, holder, key, value);
        return undefined;
      }
      // 5.1 makes room for the key before it looks for a metamethod, so the key has to be a valid one.
      if (uses.olderDialects && current.state.version === "5.1") setChecked(site, holder, key, undefined);
    } else {
      handler = metamethod(holder, "__newindex");
      if (handler === undefined)
        throw typeFailure(site, "index", holder, depth === 0 ? operandName(site, 0) : undefined);
    }
    if (typeof handler === "function") return handler(site, holder, key, value);
    holder = handler;
  }
  return failOnLoop(site, "__newindex", "settable");
}

export function length(site: Site, value: LuaValue): LuaValue {
  if (typeof value === "string") return sizeOf(value);
  return isTable(value) && value.λmeta === undefined ? rawLength(value) : lengthOfOthers(site, value);
}

function lengthOfOthers(site: Site, value: LuaValue): LuaValue {
  if (isTable(value) && current.state.edition < 5.2) return rawLength(value);
  const handler = metamethod(value, "__len");
  if (handler !== undefined) return andThen(callable(handler)(site, value, value), first);
  if (isTable(value)) return rawLength(value);
  throw typeFailure(site, "get length of", value, operandName(site, 0));
}

/** The table in which the methods of strings are found. */
export function stringMethods(): LuaValue {
  const metatable = current.state.metatables.string;
  return metatable && fieldsOf(metatable).__index;
}
