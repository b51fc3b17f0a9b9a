// Weak tables are ordinary tables, so access to them costs nothing extra. They are weakened for a collection.

import { current } from "../state.ts";
import { fieldsOf, hashPartOf, noArray, type Table } from "../tables/table.ts";
import { isInternalKey } from "../tables/traversal.ts";
import type { LuaValue } from "../values/values.ts";
import { type Held, isCollectable, strongly, weakly } from "./references.ts";
import { WeakEntries, type Weakness } from "./weak-entries.ts";

/** Puts a weak reference in the place of an object. */
type Hide = (holder: Record<string | number, Held>, key: string | number) => void;

/** The quick way, for when no Lua code runs before `strengthen`. */
export const hideBriefly: Hide = (holder, key) => {
  holder[key] = weakly(holder[key] as LuaValue);
};

/** An accessor, so that compiled code can go on using the table until the engine chooses to collect. */
export const hideLastingly: Hide = (holder, key) => {
  const held = weakly(holder[key] as LuaValue);
  Object.defineProperty(holder, key, {
    get: () => strongly(held),
    set: (value) => Object.defineProperty(holder, key, { value, writable: true }),
  });
};

/** Read at each collection, since a metatable can change at any time. */
export function weaknessOf(table: Table): Weakness {
  const mode = table.λmeta && fieldsOf(table.λmeta).__mode;
  const has = (letter: string) => typeof mode === "string" && mode.includes(letter);
  return { keys: has("k"), values: has("v"), ephemerons: current.state.edition >= 5.2 };
}

export function weakEntriesOf(table: Table): WeakEntries {
  const hash = hashPartOf(table);
  if (hash.entries instanceof WeakEntries) return hash.entries;
  const entries = new WeakEntries();
  for (const [key, value] of hash.entries ?? []) entries.set(key, value);
  hash.entries = entries;
  hash.entryCursor = hash.headCursor = undefined;
  return entries;
}

/** Visits the array, and the string keys. */
function forEachSlot(table: Table, visit: Hide): void {
  for (let index = 0; index < table.λarray.length; index++) visit(table.λarray as never, index);
  for (const key of Object.keys(table)) if (!isInternalKey(key)) visit(fieldsOf(table), key);
}

export function weaken(table: Table, hide: Hide): void {
  const weakness = weaknessOf(table);
  const hash = hashPartOf(table);
  weakEntriesOf(table).weaken(weakness);
  hash.headCursor = undefined;
  if (isCollectable(hash.entryCursor?.key)) hide(hash.entryCursor as never, "key");
  if (weakness.values) forEachSlot(table, (holder, key) => isCollectable(holder[key]) && hide(holder, key));
}

/** Gives whether the table has lost an entry. */
export function strengthen(table: Table): boolean {
  const hash = hashPartOf(table);
  const entries = weakEntriesOf(table);
  const { size } = entries;
  entries.strengthen();
  let hasLost = entries.size < size;
  hash.hasRemovals = true;
  if (hash.entryCursor) hash.entryCursor.key = strongly(hash.entryCursor.key);
  forEachSlot(table, (holder, key) => {
    const held = holder[key];
    const value = strongly(held);
    hasLost ||= value === undefined && held !== undefined;
    if (value !== undefined) holder[key] = value;
    else if (typeof key === "string") delete holder[key];
    else if (table.λarray !== noArray) holder[key] = value;
  });
  return hasLost;
}
