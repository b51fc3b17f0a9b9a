// The layout of a Lua table.
//
// String keys are properties of the table itself, so that the engine's hidden classes serve each `t.x`.
// The internal fields start with λ, which no byte string can spell.

import type { LuaValue, TableLayout } from "../values/values.ts";
import { HashPart } from "./hash-part.ts";
import * as note from "./notes.ts";

export type Table = TableLayout;

/** A table as its string keys see it. */
export type Fields = Record<string, LuaValue>;

/** Shared by all tables that have no array of their own, and never written to. */
export const noArray: LuaValue[] = [undefined];

const inheritedFields = {
  λtable: { value: true },
  λarray: { value: noArray, writable: true },
  λhash: { value: 0, writable: true },
};

const tablePrototype = Object.create(null, inheritedFields);

type Shape<Values extends unknown[]> = new (...values: Values) => Table;

const shapes = new Map<string, unknown>();
const mostShapes = 4096;

/** Makes a function that assigns `λmeta` and a fixed list of string keys into a constructor of tables. */
export function shape<Values extends unknown[]>(
  initialize: (this: Table, ...values: Values) => void,
): Shape<Values> {
  initialize.prototype = tablePrototype;
  if (initialize.length === 0) return initialize as never;
  // Chunks that list the same keys share the first one's constructor, and so its hidden class.
  const sample = Object.create(null);
  initialize.apply(sample, [...Array(initialize.length).keys()] as Values);
  const identity = JSON.stringify(sample);
  if (shapes.size === mostShapes) shapes.clear();
  if (!shapes.has(identity)) shapes.set(identity, initialize);
  return shapes.get(identity) as never;
}

/** `new Table([undefined, a, b])` is `{a, b}`. Every table is an `instanceof Table`, whatever its shape. */
export const Table = shape(function Table(array: LuaValue[] = noArray) {
  this.λarray = array;
  this.λmeta = undefined;
  this.λhash = 0;
});

// The engine sizes a constructor's objects by what its first few came to hold. These hold nothing, so that an
// array or a dictionary does not carry room for the fields of a library.
for (let count = 0; count < 8; count++) new Table();

/**
 * Not a literal. If a literal's first arrays live long, V8 puts all its later ones among the old objects, where
 * the dead ones keep what they hold alive until a full collection.
 */
export function arrayOf(...items: LuaValue[]): LuaValue[] {
  return items;
}

/** Only for its prototype: see fields.ts. */
export function Dictionary(): void {}
Dictionary.prototype = Object.create(tablePrototype, inheritedFields);

// Where tables of many shapes pass, `instanceof` is several times as quick as reading a field.

export function isDictionary(value: unknown): boolean {
  return value instanceof Dictionary;
}

/** A dictionary is an `instanceof Table` too, but the engine is slow to find that out through its proxy. */
export function isTable(value: unknown): value is Table {
  return value instanceof Dictionary || value instanceof Table;
}

export function fieldsOf(table: Table): Fields {
  return table as unknown as Fields;
}

export function hashPartOf(table: Table): HashPart<LuaValue> {
  const notes = table.λhash;
  if (typeof notes !== "number") return notes;
  const hash = new HashPart<LuaValue>(notes);
  table.λhash = hash;
  return hash;
}

export function notesOf({ λhash: hash }: Table): number {
  return typeof hash === "number" ? hash : hash.notes;
}

/** Gives all the table's notes: see notes.ts. A caller that has read `λhash` can spare it a second look. */
export function addNote(table: Table, amount: number, hash = table.λhash): number {
  const notes = (typeof hash === "number" ? hash : hash.notes) + amount;
  if (typeof hash === "number") table.λhash = notes;
  else hash.notes = notes;
  return notes;
}

/** Whoever shortens the array says so here, since a traversal may be at a key that was in it. */
export function noteRemoval(table: Table): void {
  if ((notesOf(table) & note.hasRemovals) === 0) addNote(table, note.hasRemovals);
}

/** `{...values}` */
export function sequence(values: readonly LuaValue[]): Table {
  if (values.length === 0) return new Table();
  return new Table(values.length < 100 ? arrayOf(undefined, ...values) : noArray.concat(values));
}

/** Unlike a keyed store or `Object.assign`, this keeps a table with many keys on a hidden class. */
export function defineField(table: Table, key: string, value: LuaValue): void {
  Object.defineProperty(table, key, { value, writable: true, enumerable: true, configurable: true });
}

/** A table of string keys, for use by the libraries. */
export function record(fields: Fields): Table {
  return Object.assign(new Table(), fields);
}
