// Weak tables are ordinary tables, so access to them costs nothing extra. They are weakened for a collection.

import { WeakReference } from "../engine/weak-reference.ts";
import { current } from "../state.ts";
import { isInternalKey } from "../tables/fields.ts";
import type { HashPart } from "../tables/hash-part.ts";
import * as note from "../tables/notes.ts";
import { fieldsOf, noArray, type Table } from "../tables/table.ts";
import type { LuaValue } from "../values/values.ts";
import { type Held, isCollectable, KeyedValue, strongly, weakly } from "./references.ts";

type Holder = Record<string | number, Held>;

/** Puts a weak reference in the place of a value. */
type Hide = (holder: Holder, place: string | number, held: Held) => void;

/** The quick way, for when no Lua code runs before `strengthen`. */
export const hideBriefly: Hide = (holder, place, held) => {
  holder[place] = held;
};

/** An accessor, so that compiled code can go on using the table until the engine chooses to collect. */
export const hideLastingly: Hide = (holder, place, held) => {
  Object.defineProperty(holder, place, {
    get: () => strongly(held),
    set: (value) => Object.defineProperty(holder, place, { value, writable: true }),
  });
};

export interface Weakness {
  keys: boolean;
  values: boolean;
}

/** Read at each collection, since a metatable can change at any time. */
export function weaknessOf(table: Table): Weakness {
  const mode = table.λmeta && fieldsOf(table.λmeta).__mode;
  const has = (letter: string) => typeof mode === "string" && mode.includes(letter);
  return { keys: has("k"), values: has("v") };
}

/** Roughly, since it includes holes. */
export function countEntries(table: Table): number {
  const { λarray: array, λhash: hash } = table;
  return array.length + Object.keys(table).length + (typeof hash === "number" ? 0 : hash.size);
}

/** Visits the array, and the properties. */
function forEachPlace(table: Table, visit: (holder: Holder, place: string | number) => void): void {
  const array = table.λarray;
  if (array !== noArray) for (let index = 0; index < array.length; index++) visit(array as never, index);
  for (const key of Object.keys(table)) if (!isInternalKey(key)) visit(fieldsOf(table), key);
}

export function weaken(table: Table, hide: Hide): void {
  const weakness = weaknessOf(table);
  if (typeof table.λhash !== "number") weakenSlots(table.λhash, weakness, hide);
  if (!weakness.values) return;
  forEachPlace(table, (holder, place) => {
    const value = holder[place] as LuaValue;
    if (isCollectable(value)) hide(holder, place, weakly(value));
  });
}

function weakenSlots(hash: HashPart<LuaValue>, { keys, values }: Weakness, hide: Hide): void {
  const slots = hash.slots as LuaValue[];
  // From 5.2 on, a value is held only through its weak key.
  const hasEphemerons = current.state.edition >= 5.2 && !values;
  /** One for each range of slots, like those of the hash part. */
  const ephemerons: WeakMap<object, LuaValue>[] = [];
  for (let slot = 0; slot < hash.end; slot += 2) {
    const key = slots[slot];
    const value = slots[slot + 1];
    let held = values ? weakly(value) : value;
    if (keys && isCollectable(key)) {
      const reference = new WeakReference(key);
      const isEphemeron = hasEphemerons && isCollectable(value);
      if (isEphemeron) ephemerons[slot >> 20] ??= new WeakMap();
      held = new KeyedValue(reference, isEphemeron ? ephemerons[slot >> 20].set(key, value) : held);
      hash.release(key, slot);
      hide(slots as never, slot, reference);
    }
    if (held !== value) hide(slots as never, slot + 1, held);
  }
}

/** Gives whether the table has lost an entry. */
export function strengthen(table: Table): boolean {
  let hasLost = typeof table.λhash !== "number" && strengthenSlots(table.λhash);
  forEachPlace(table, (holder, place) => {
    const held = holder[place];
    const value = strongly(held);
    hasLost ||= value === undefined && held !== undefined;
    holder[place] = value;
  });
  return hasLost;
}

function strengthenSlots(hash: HashPart<LuaValue>): boolean {
  const { size, end } = hash;
  const slots = hash.slots as Held[];
  hash.size = 0;
  for (let slot = 0; slot < end; slot += 2) {
    const key = strongly(slots[slot]);
    const value = strongly(slots[slot + 1]);
    slots[slot] = key;
    slots[slot + 1] = value;
    if (value === undefined) hash.forget(slot, key);
    else hash.size++;
  }
  hash.notes |= note.hasRemovals;
  return hash.size < size;
}
