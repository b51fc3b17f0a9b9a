// Indexing, assignment and length, with metamethods: what compiled code calls when its inline path misses.

import { callable } from "../calls/calls.ts";
import type { Site } from "../calls/sites.ts";
import { andThen } from "../coroutines/suspension.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import { first, type LuaValue, type Results } from "../values/values.ts";
import { metamethod, operandName, typeFailure } from "./metatables.ts";
import { rawGet, rawLength, rawSet } from "./raw-access.ts";
import { fieldsOf, isTable, type Table } from "./table.ts";

const longestChain = 2000;

function failOnLoop(site: Site, event: string, oldName: string): never {
  return fail(
    site,
    current.state.hasIntegers ? `'${event}' chain too long; possible loop` : `loop in ${oldName}`,
  );
}

export function index(site: Site, object: LuaValue, key: LuaValue): LuaValue {
  const hash = (object as Table | undefined)?.λhash;
  if (hash === undefined) return inherit(site, object, key);
  const table = object as Table;
  return rawGet(table, key, hash) ?? (table.λmeta === undefined ? undefined : inherit(site, table, key));
}

/** Follows `__index` from a value that lacks the key itself. */
function inherit(site: Site, object: LuaValue, key: LuaValue): LuaValue {
  let holder = object;
  for (let depth = 0; depth < longestChain; depth++) {
    let handler: LuaValue;
    if (isTable(holder)) {
      const value = depth === 0 ? undefined : rawGet(holder, key);
      if (value !== undefined) return value;
      const metatable = holder.λmeta;
      if (metatable === undefined) return undefined;
      handler = fieldsOf(metatable).__index;
      if (handler === undefined) return undefined;
    } else {
      handler = metamethod(holder, "__index");
      if (handler === undefined)
        throw typeFailure(site, "index", holder, depth === 0 ? operandName(site, 0) : undefined);
    }
    if (typeof handler === "function") return andThen(handler(site, holder, key), first);
    holder = handler;
  }
  return failOnLoop(site, "__index", "gettable");
}

/** A raw store that refuses the keys that no table can have. */
export function setChecked(site: Site, table: Table, key: LuaValue, value: LuaValue): void {
  if (key === undefined) fail(site, "table index is nil");
  if (Number.isNaN(key)) fail(site, "table index is NaN");
  rawSet(table, key, value);
}

export function setIndex(site: Site, object: LuaValue, key: LuaValue, value: LuaValue): Results {
  const hash = (object as Table | undefined)?.λhash;
  if (hash !== undefined && key !== undefined && !Number.isNaN(key)) {
    const metatable = (object as Table).λmeta;
    if (metatable === undefined || fieldsOf(metatable).__newindex === undefined) {
      rawSet(object as Table, key, value, hash);
      return undefined;
    }
  }
  return delegate(site, object, key, value);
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
      if (current.state.version === "5.1") setChecked(site, holder, key, undefined);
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
  if (typeof value === "string") return value.length;
  if (isTable(value) && (value.λmeta === undefined || current.state.edition < 5.2)) return rawLength(value);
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
