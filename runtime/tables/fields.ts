// String keys. They are properties of the table, until it is used as a dictionary.
//
// Engines are slow to list many properties, and compiled code adds them unseen. So a dictionary keeps every string
// key in its hash part, and has a proxy among its prototypes, which sees each `t.x` that is not a property. The proxy
// soon makes that name a property again, so code that reads or writes by name needs to know nothing of all this.

import { extendPath, noteFalseStart, pathCount } from "../engine/hidden-classes.ts";
import { longestHashed } from "../engine/limits.ts";
import { reserveStack } from "../engine/stack-room.ts";
import type { LuaValue } from "../values/values.ts";
import type { HashPart } from "./hash-part.ts";
import * as note from "./notes.ts";
import { addNote, Dictionary, defineField, fieldsOf, hashPartOf, isDictionary, Table } from "./table.ts";

/** Stands in a slot for a value, perhaps nil, that is in the property of that name. */
const inProperty = Symbol();

export function isInProperty(value: unknown): boolean {
  return typeof value === "symbol";
}

const mostComputedFields = 64;
const manyFields = 24;
const mostListings = 8;
/** Older compiled code also reads computed keys as properties, which must not all become one. */
const mostNames = 2000;
const namesPassed = 15;

export function isInternalKey(key: string): boolean {
  // Comparing names is several times as quick as reading a character.
  return (
    key === "λmeta" || key === "λarray" || key === "λhash" || (key.length > 0 && key.charCodeAt(0) === 0x3bb)
  );
}

export function getField(table: LuaValue, key: string): LuaValue {
  if (isDictionary(table)) return getSlotted(table as Table, key);
  if (!(table instanceof Table)) return undefined;
  return key.length > longestHashed ? getSlotted(table, key) : fieldsOf(table)[key];
}

/** Long keys are kept out of properties, where the engine would compare each with all others of its length. */
function dictionaryOf(table: Table): HashPart<LuaValue> {
  return isDictionary(table) ? (table.λhash as HashPart<LuaValue>) : makeDictionary(table);
}

function getSlotted(table: Table, key: string): LuaValue {
  const hash = dictionaryOf(table);
  if (hash.foreign !== undefined) return hash.foreign.get(key);
  const value = hash.valueAt(hash.findString(key));
  return isInProperty(value) ? fieldsOf(table)[key] : value;
}

export function setField(table: Table, key: string, value: LuaValue): void {
  if (key.length > longestHashed || isDictionary(table)) {
    setSlotted(table, key, value);
  } else if (Object.hasOwn(table, key)) {
    // Not `in`, for which the engine leaves compiled code if the string is a new one.
    fieldsOf(table)[key] = value;
  } else if (value !== undefined) {
    addField(table, key, value);
  }
}

function computedFields(notes: number): number {
  return ((notes % note.path) / note.addedField) | 0;
}

function addField(table: Table, key: string, value: LuaValue): void {
  const hash = table.λhash;
  const notes = typeof hash === "number" ? hash : hash.notes;
  const count = computedFields(notes);
  const path = (notes / note.path) | 0;
  const extended = count < mostComputedFields ? extendPath(path, key) : -1;
  if (extended < 0) {
    setSlotted(table, key, value);
    return;
  }
  // Once the class exists, a plain store finds it, however many keys the table has.
  if (extended < pathCount) fieldsOf(table)[key] = value;
  else defineField(table, key, value);
  addNote(table, note.addedField + ((extended & (pathCount - 1)) - path) * note.path, hash);
}

function setSlotted(table: Table, key: string, value: LuaValue): void {
  const hash = dictionaryOf(table);
  if (hash.foreign !== undefined) {
    hash.foreign.set(key, value);
    return;
  }
  const slot = hash.findString(key);
  if (isInProperty(hash.valueAt(slot))) {
    fieldsOf(table)[key] = value;
    if (value !== undefined) return;
    delete fieldsOf(table)[key];
  }
  hash.setAt(slot, key, value);
}

/** The properties of a table that is no dictionary, internal and nil ones too. Listing many, often, makes it one. */
export function listFields(table: Table): string[] {
  const keys = Object.keys(table);
  const listings = keys.length > manyFields ? addNote(table, note.listing) % note.addedField : 0;
  if (listings >= mostListings * note.listing) makeDictionary(table);
  return keys;
}

/** Makes a key of a dictionary a property. It is no new key to a traversal, so no slot may move. */
function name(table: Table, key: string): void {
  const hash = table.λhash as HashPart<LuaValue>;
  // A property pays only if the table goes on being used by name.
  if (hash.notes % note.addedField < namesPassed * note.listing) {
    hash.notes += note.listing;
    return;
  }
  const isFull = computedFields(hash.notes) >= mostNames;
  if (isFull || hash.foreign !== undefined || key.length > longestHashed) return;
  const slot = hash.find(key);
  const value = slot < 0 ? undefined : (hash.slots[slot + 1] as LuaValue);
  if (slot < 0) hash.add(key, inProperty);
  else if (value === undefined) return;
  else hash.slots[slot + 1] = inProperty;
  defineField(table, key, value);
  hash.notes += note.addedField;
}

const names: ProxyHandler<object> = {
  get(_prototype, key, table: Table) {
    if (typeof key !== "string" || isInternalKey(key)) return undefined;
    name(table, key);
    return getField(table, key);
  },
  set(_prototype, key, value, table: Table) {
    if (typeof key !== "string" || isInternalKey(key)) {
      defineField(table, key as string, value);
    } else {
      setField(table, key, value);
      name(table, key);
    }
    return true;
  },
};

Object.setPrototypeOf(Dictionary.prototype, new Proxy(Object.create(Table.prototype), names));

/** Keeps the order of the keys, cleared ones among them, so it is safe in the middle of a traversal. */
export function makeDictionary(table: Table): HashPart<LuaValue> {
  const hash = hashPartOf(table);
  if (hasFields(table)) slotFields(table, hash);
  Object.setPrototypeOf(table, Dictionary.prototype);
  hash.holdsStrings = true;
  return hash;
}

function hasFields(table: Table): boolean {
  for (const key in table) if (!isInternalKey(key)) return true;
  return false;
}

function slotFields(table: Table, hash: HashPart<LuaValue>): void {
  reserveStack(48);
  const fields = fieldsOf(table);
  const keys = Object.keys(table).filter((key) => !isInternalKey(key));
  const count = computedFields(hash.notes);
  if (count > 0) noteFalseStart(keys.at(-count) ?? "");
  // Keys that were stored by name will be read by name.
  const isData = count > keys.length / 2;
  for (const key of keys) {
    const value = fields[key];
    const stays = value !== undefined && !isData;
    hash.add(key, stays ? inProperty : (value ?? inProperty));
    if (value === undefined) hash.set(key, undefined);
  }
  // Taking away the last property leads back to the hidden class that the table had before.
  for (const key of keys.reverse()) if (isData || fields[key] === undefined) delete fields[key];
}
