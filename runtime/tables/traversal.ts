// The order of a table's keys: the array from 1, key 0, the slots of the hash part, then the properties.
// Nothing but a new key changes it, and a cleared key keeps its place, so `next` needs no memory of its own.

import { raise } from "../errors/errors.ts";
import type { LuaValue } from "../values/values.ts";
import { isInProperty, isInternalKey, listFields } from "./fields.ts";
import type { HashPart } from "./hash-part.ts";
import * as note from "./notes.ts";
import { normalizeKey } from "./raw-access.ts";
import { fieldsOf, isDictionary, noArray, notesOf, type Table } from "./table.ts";

const stepsPerListing = 31;
let steps = 0;

/** The key that follows `previous`, or nil at the end. */
export function nextKey(table: Table, previous: LuaValue): LuaValue {
  const key = normalizeKey(previous);
  // `for…in` is the quickest way through a few properties, but it does not tell when there are many.
  steps = (steps + 1) % stepsPerListing;
  if (steps === 0 && !isDictionary(table)) listFields(table);
  const { λarray: array, λhash: hash } = table;
  const hasSlots = typeof hash !== "number";
  if (hasSlots && hash.foreign !== undefined) return hash.foreign.keyAfter(key);
  if (typeof key === "string" && !(hasSlots && hash.holdsStrings)) return fieldAfter(table, key);
  let start = 0;
  if (key !== 0) {
    const from = key ?? 0;
    if (typeof from === "number" && from >>> 0 === from && from < array.length) {
      for (let index = from + 1; index < array.length; index++) if (array[index] !== undefined) return index;
    } else {
      start = hasSlots ? hash.find(key) + 2 : 1;
      // A key that has no place was dropped from the end of the array, or cleared before any traversal began.
      if (start === 1) start = forgiven(table);
    }
    if (start === 0 && array[0] !== undefined) return 0;
  }
  if (!hasSlots) return fieldAfter(table, undefined);
  return keyFrom(table, hash, start) ?? (hash.holdsStrings ? undefined : fieldAfter(table, undefined));
}

function forgiven(table: Table): 0 {
  return notesOf(table) & note.hasRemovals ? 0 : raise("invalid key to 'next'");
}

function keyFrom(table: Table, hash: HashPart<LuaValue>, start: number): LuaValue {
  const { slots } = hash;
  hash.isTraversed = true;
  for (let slot = hash.occupiedFrom(start); slot < hash.end; slot = hash.occupiedFrom(slot + 2)) {
    const key = slots[slot] as LuaValue;
    if (!isInProperty(slots[slot + 1]) || fieldsOf(table)[key as string] !== undefined) return key;
  }
  return undefined;
}

function fieldAfter(table: Table, previous: string | undefined): string | undefined {
  const fields = fieldsOf(table);
  let isPast = previous === undefined;
  for (const key in fields) {
    if (!isPast) isPast = key === previous;
    else if (fields[key] !== undefined && !isInternalKey(key)) return key;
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
