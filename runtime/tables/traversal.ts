// The order of a table's keys: the array from 1, key 0, the strings, then the rest.

import { raise } from "../errors/errors.ts";
import * as uses from "../uses.ts";
import type { EntryCursor, FieldCursor, HashPart, LuaValue } from "../values/values.ts";
import { normalizeKey } from "./raw-access.ts";
import { fieldsOf, hashPartOf, type Table } from "./table.ts";

const internalMark = 0x3bb;
const fewKeys = 24;

export function isInternalKey(key: string): boolean {
  return key.length > 0 && key.charCodeAt(0) === internalMark;
}

function isPresentKey(table: Table, key: string): boolean {
  return !isInternalKey(key) && fieldsOf(table)[key] !== undefined;
}

export function presentKeys(table: Table): string[] {
  return Object.keys(table).filter((key) => isPresentKey(table, key));
}

/** The string keys in the order that `next` gives them, with internal and absent ones left for the caller. */
export function candidateKeys(table: Table): readonly string[] {
  const cursor = table.λhash?.fieldCursor;
  if (!uses.next || cursor === undefined) return Object.keys(table);
  addNewKeys(table, cursor);
  return cursor.keys.slice(cursor.head);
}

/** Puts keys that were added since the cursor was made at its end. Returns where they start. */
function addNewKeys(table: Table, cursor: FieldCursor): number {
  const present = presentKeys(table);
  const known = cursor.keys.filter(
    (key, index) => index >= cursor.head && fieldsOf(table)[key] !== undefined,
  );
  if (known.length === present.length) return cursor.keys.length;
  cursor.keys = [...new Set([...known, ...present])];
  cursor.head = 0;
  return known.length;
}

function invalidKey(): never {
  return raise("invalid key to 'next'");
}

function fieldAfter(table: Table, hash: HashPart, key: string | undefined): string | undefined {
  const fields = fieldsOf(table);
  hash.fieldCursor ??= { keys: presentKeys(table), head: 0, index: 0 };
  const cursor = hash.fieldCursor;
  let index = -1;
  if (key !== undefined) {
    index = cursor.keys[cursor.index] === key ? cursor.index : -1;
    if (index < cursor.head) index = cursor.keys.indexOf(key, cursor.head);
    if (index < 0 && fields[key] !== undefined) {
      addNewKeys(table, cursor);
      index = cursor.keys.indexOf(key);
    }
    if (index < 0 && !hash.hasRemovals && !(key in fields)) invalidKey();
  }
  if (index < 0) {
    while (cursor.head < cursor.keys.length && fields[cursor.keys[cursor.head]] === undefined) cursor.head++;
    index = cursor.head;
  } else {
    do index++;
    while (index < cursor.keys.length && fields[cursor.keys[index]] === undefined);
  }
  if (index === cursor.keys.length) index = addNewKeys(table, cursor);
  if (index === cursor.keys.length) return undefined;
  cursor.index = index;
  return cursor.keys[index];
}

function advance(cursor: EntryCursor): LuaValue {
  cursor.key = cursor.keys.next().value;
  return cursor.key;
}

function firstEntry(hash: HashPart): LuaValue {
  if (hash.entries === undefined || hash.entries.size === 0) return undefined;
  hash.headCursor ??= { keys: hash.entries.keys(), key: undefined };
  return hash.headCursor.key ?? advance(hash.headCursor);
}

function entryAfter(hash: HashPart, key: LuaValue): LuaValue {
  if (hash.entryCursor === undefined || hash.entryCursor.key !== key) {
    if (!hash.entries?.has(key)) return hash.hasRemovals ? firstEntry(hash) : invalidKey();
    hash.entryCursor = { keys: hash.entries.keys(), key: undefined };
    while (advance(hash.entryCursor) !== key);
  }
  return advance(hash.entryCursor);
}

/** The key that follows `previous`, or nil at the end. */
export function nextKey(table: Table, previous: LuaValue): LuaValue {
  const key = normalizeKey(previous);
  if (key === undefined || isArrayKey(table, key)) {
    const array = table.λarray;
    for (let index = ((key as number | undefined) ?? 0) + 1; index < array.length; index++) {
      if (array[index] !== undefined) return index;
    }
    if (array[0] !== undefined) return 0;
    if (table.λhash === undefined) {
      // Most calls only ask whether a small table is empty, which needs no cursor.
      const keys = Object.keys(table);
      if (keys.length <= fewKeys) return keys.find((name) => isPresentKey(table, name));
    }
  } else if (key !== 0) {
    const hash = hashPartOf(table);
    return typeof key === "string"
      ? (fieldAfter(table, hash, key) ?? firstEntry(hash))
      : entryAfter(hash, key);
  }
  const hash = hashPartOf(table);
  return fieldAfter(table, hash, undefined) ?? firstEntry(hash);
}

/** Also true of an index that was cleared and then dropped from the end of the array. */
function isArrayKey(table: Table, key: LuaValue): boolean {
  if (typeof key !== "number" || key < 1 || !Number.isInteger(key)) return false;
  if (key < table.λarray.length) return true;
  const hash = table.λhash;
  if (hash === undefined || !hash.hasRemovals || hash.entries?.has(key)) return false;
  return hash.entryCursor?.key !== key && hash.headCursor?.removedKey !== key;
}
