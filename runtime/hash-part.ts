// The part of a table that holds keys other than strings and array indices, and remembers traversals.

import type { Table } from "./table.ts";
import type { LuaValue } from "./values.ts";

/** Lets `next` find its place among the string keys without listing them at every step. */
export interface FieldCursor {
  /** Never changed in place, since loops in progress share it. May hold keys that have been removed. */
  keys: readonly string[];
  /** The keys before this one were absent when a traversal last began. */
  head: number;
  /** Where the last step stopped. */
  index: number;
}

/** A live iterator over a map's keys, with the key that it gave last. */
export interface EntryCursor {
  keys: Iterator<LuaValue>;
  key: LuaValue;
  /** Takes the place of `key` when that is removed. A number only, so that no object is kept alive. */
  removedKey?: number;
}

export class HashPart {
  /** Keys are normalized: a float with an integer value is stored as that integer. */
  entries: Map<LuaValue, LuaValue> | undefined = undefined;
  /** The number of entries at which an integer key next makes the table reconsider its array. */
  capacity = 0;
  /** Whether a key that `next` cannot find may have been removed during the traversal. */
  hasRemovals = false;
  fieldCursor: FieldCursor | undefined = undefined;
  entryCursor: EntryCursor | undefined = undefined;
  /** Stays at the first entry, so that draining a table by its first key is linear. */
  headCursor: EntryCursor | undefined = undefined;
}

export function hashPartOf(table: Table): HashPart {
  table.λhash ??= new HashPart();
  return table.λhash;
}
