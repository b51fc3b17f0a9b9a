// The order of a table's keys: the array from 1, key 0, the slots of the hash part, then the properties.
// Nothing but a new key changes it, and a cleared key keeps its place, so `next` needs no memory of its own.

import { raise } from "../errors/errors.ts";
import type { LuaValue } from "../values/values.ts";
import { isInProperty, isInternalKey, listFields } from "./fields.ts";
import type { HashPart } from "./hash-part.ts";
import { isSmall } from "./keys.ts";
import * as note from "./notes.ts";
import { normalizeKey } from "./raw-access.ts";
import { fieldsOf, isDictionary, noArray, notesOf, type Table } from "./table.ts";

const stepsPerListing = 31;
let steps = 0;

type Entry = readonly [key: LuaValue, value: LuaValue];

/** The key that follows `previous`, or nil at the end. */
export function nextKey(table: Table, previous: LuaValue): LuaValue {
  return nextEntry(table, previous)?.[0];
}

export function nextEntry(table: Table, previous: LuaValue): Entry | undefined {
  // `for…in` is the quickest way through a few properties, but it does not tell when there are many.
  if (++steps === stepsPerListing) reviewFields(table);
  const hash = table.λhash;
  const hasSlots = typeof hash !== "number";
  if (typeof previous === "string" && !(hasSlots && hash.holdsStrings)) return fieldAfter(table, previous);
  const key = previous === undefined ? previous : normalizeKey(previous);
  if (hasSlots && hash.foreign !== undefined) {
    const following = hash.foreign.keyAfter(key);
    return following === undefined ? undefined : [following, hash.foreign.get(following)];
  }
  let start = 0;
  if (key === undefined || (isSmall(key) && key > 0)) {
    const array = table.λarray;
    const from = key ?? 0;
    for (let index = from + 1; index < array.length; index++)
      if (array[index] !== undefined) return [index, array[index]];
    if (from >= array.length) start = slotAfter(table, hash, key);
    if (start === 0 && array[0] !== undefined) return [0, array[0]];
  } else if (key !== 0) {
    start = slotAfter(table, hash, key);
  }
  if (!hasSlots) return fieldAfter(table, undefined);
  return entryFrom(table, hash, start) ?? (hash.holdsStrings ? undefined : fieldAfter(table, undefined));
}

function reviewFields(table: Table): void {
  steps = 0;
  if (!isDictionary(table)) listFields(table);
}

/** A key that has no slot was dropped from the end of the array, or had no other before it when it was cleared. */
function slotAfter(table: Table, hash: Table["λhash"], key: LuaValue): number {
  if (typeof hash === "number") return forgiven(table);
  const slot = hash.cursor >= 0 && hash.slots[hash.cursor] === key ? hash.cursor : hash.find(key);
  return slot < 0 ? forgiven(table) : slot + 2;
}

function forgiven(table: Table): 0 {
  return notesOf(table) & note.hasRemovals ? 0 : raise("invalid key to 'next'");
}

function entryFrom(table: Table, hash: HashPart<LuaValue>, start: number): Entry | undefined {
  const { slots, end } = hash;
  for (let slot = start; slot < end; slot += 2) {
    if (slots[slot + 1] === undefined) slot = hash.occupiedFrom(slot);
    if (slot === end) break;
    const key = slots[slot] as LuaValue;
    const value = isInProperty(slots[slot + 1])
      ? fieldsOf(table)[key as string]
      : (slots[slot + 1] as LuaValue);
    hash.cursor = slot;
    if (value !== undefined) return [key, value];
  }
  return undefined;
}

function fieldAfter(table: Table, previous: string | undefined): Entry | undefined {
  const fields = fieldsOf(table);
  let isPast = previous === undefined;
  for (const key in fields) {
    if (!isPast) isPast = key === previous;
    else if (!isInternalKey(key) && fields[key] !== undefined) return [key, fields[key]];
  }
  if (!isPast) forgiven(table);
  return undefined;
}

/** The keys that are not in the array, in order. */
export function keysOf(table: Table): LuaValue[] {
  const keys: LuaValue[] = [];
  const first = nextKey(table, table.λarray === noArray ? undefined : 0);
  for (let key = first; key !== undefined; key = nextKey(table, key)) keys.push(key);
  return keys;
}
