// The entries of a table that are neither in its array nor among its properties.
//
// Entries lie in numbered slots, in the order in which they came, and indexes lead from a key to its slot. A cleared
// key keeps its slot, and only a new key can make slots move. So a traversal is nothing but a slot's number.

import { reserveStack } from "../engine/stack-room.ts";
import { cellOf, digestOf, isInteger, isLong, isObject, isSmall, sampleOf, searchSlots } from "./keys.ts";
import * as note from "./notes.ts";

/** Up to this many entries, a search is as quick as an index. */
const fewEntries = 16;
/** As many as a `Map` holds. */
const mostEntries = 2 ** 24;
const farthest = 2 ** 30 - 1;
/** In place of the slot of a sample that two long keys have had. */
const shared = -2;
const noSlots: unknown[] = [];

/** What a table stands for, if its contents are kept elsewhere. Keys are normalized, and never nil or NaN. */
export interface Foreign<Value> {
  get(key: Value): Value;
  set(key: Value, value: Value): void;
  /** The first key for nil, and nil after the last. */
  keyAfter(key: Value): Value;
  length(): number;
}

export class HashPart<Value> {
  /** A slot is an even position here, with its key, and after it the value or, once that is cleared, nil. */
  slots: unknown[] = noSlots;
  /** The first slot that has never been used. */
  end = 0;
  /** How many keys have a value. */
  size = 0;
  /** No slot has a positive integer below this for its key, so the array can grow up to there without looking. */
  nearest = farthest;
  /** The size past which an integer key makes the table reconsider its array. */
  reviewAt = 0;
  /** Whether every string key of the table has a slot: see fields.ts. */
  holdsStrings = false;
  /** Whether a traversal has begun since the last new key, and so may yet ask what follows a cleared one. */
  isTraversed = false;
  /** See notes.ts. */
  notes = 0;
  foreign: Foreign<Value> | undefined = undefined;

  /** While the keys are consecutive integers, as in a queue, they need no index. This is the first. */
  private runStart: number | undefined = undefined;
  /** An open-addressed table of the slots of integers, each plus two so that zero is a free cell. */
  private integers: Int32Array | undefined = undefined;
  /** The slots of all other keys, but for objects that the table has let go of. */
  private others: Map<unknown, number> | undefined = undefined;
  /** The slots of those. V8 stalls on a `WeakMap` of two million keys, so each range of slots has its own. */
  private released: WeakMap<object, number>[] | undefined = undefined;
  private removals = 0;
  private longKeys = 0;
  /** For an entry, a later slot up to which all are cleared. */
  private shortcuts: Int32Array | undefined = undefined;
  /** No shortcut passes over this slot or a later one. */
  private shortcutsEnd = 0;

  /** The slot of a key, which may have been cleared, or -1. */
  find(key: unknown): number {
    const { runStart, integers } = this;
    if (runStart !== undefined) {
      const slot = isSmall(key) ? 2 * (key - runStart) : -1;
      return slot >= 0 && slot < this.end && this.slots[slot] !== undefined ? slot : -1;
    }
    if (integers !== undefined && isInteger(key))
      return integers[cellOf(integers, this.slots, key, false)] - 2;
    return this.others?.get(key) ?? this.search(key);
  }

  get(key: unknown): unknown {
    const slot = this.find(key);
    return slot < 0 ? undefined : this.slots[slot + 1];
  }

  set(key: unknown, value: unknown): void {
    this.setAt(this.find(key), key, value);
  }

  /** `slot` is what `find` gave for the key. */
  setAt(slot: number, key: unknown, value: unknown): void {
    const { slots } = this;
    if (slot >= 0 && slots[slot + 1] !== undefined) {
      slots[slot + 1] = value;
      if (value !== undefined) return;
      this.size--;
      this.notes |= note.hasRemovals;
      if (typeof key !== "number") this.forget(slot, key);
    } else if (value !== undefined) {
      this.isTraversed = false;
      if (slot >= this.shortcutsEnd) {
        slots[slot] = key;
        slots[slot + 1] = value;
        this.size++;
        return;
      }
      if (this.end === slots.length && this.end > 2 * this.size) this.resize(false);
      this.add(key, value);
      if (slot >= 0) slots[slot] = undefined;
    }
  }

  /** Gives a key the next slot, and moves no other. */
  add(key: unknown, value: unknown): void {
    const slot = this.end;
    // Only an index can stand in for a long key that is cleared.
    if (isLong(key) && this.others === undefined) this.resize(true, fewEntries);
    if (slot === this.slots.length) this.resize(true);
    this.link(key, slot);
    this.slots[slot] = key;
    this.slots[slot + 1] = value;
    this.end += 2;
    this.size++;
  }

  /** Removes every trace of an integer key, which is moving to the array. Gives its value. */
  take(key: number): unknown {
    const slot = this.find(key);
    if (slot < 0) return undefined;
    const value = this.slots[slot + 1];
    this.slots[slot] = this.slots[slot + 1] = undefined;
    if (value !== undefined) this.size--;
    return value;
  }

  /** The first slot from `start` on that has a value, or `end`. */
  occupiedFrom(start: number): number {
    const { slots, end } = this;
    let slot = start;
    while (slot < end && slots[slot + 1] === undefined) slot = this.shortcuts?.[slot >> 1] || slot + 2;
    if (slot - start > 2 * fewEntries) {
      this.shortcuts ??= new Int32Array(slots.length >> 1);
      this.shortcuts[start >> 1] = slot;
      this.shortcutsEnd = Math.max(this.shortcutsEnd, slot);
    }
    return slot;
  }

  /** A cleared key stays in its slot, unless that would keep an object or a long string alive. */
  forget(slot: number, key: unknown): void {
    if (isLong(key) && this.others !== undefined) this.slots[slot] = this.linkAlias(key, slot) ?? key;
    if (!isObject(key)) return;
    this.slots[slot] = undefined;
    // A `Map` grows slower each time that one key leaves it and comes back, so now and then a key is released.
    const isDue = this.others?.delete(key) && ++this.removals % 32 === 0 && this.size > 256;
    if (this.isTraversed || isDue || this.findUnlisted(key) >= 0) this.release(key, slot);
  }

  /** Lets the key be collected, and remembers its slot for as long as it lives. */
  release(key: object, slot: number): void {
    this.others?.delete(key);
    this.released ??= [];
    this.released[slot >> 20] ??= new WeakMap();
    this.released[slot >> 20].set(key, slot);
  }

  /** Makes room for half as many entries again. */
  resize(keepsGaps: boolean, least = 2): void {
    const { slots, end } = this;
    if (end > 0) reserveStack(24);
    const count = keepsGaps ? end >> 1 : this.size;
    if (count > mostEntries - (mostEntries >> 3)) throw new RangeError("table overflow");
    // Keys that come and go would soon fill a small table again.
    const spare = keepsGaps || count < fewEntries ? 0 : Math.min(2 * count, 2048);
    const wanted = Math.max(count + (count >> 1) + spare, least);
    this.slots = new Array(2 * Math.min(1 << (32 - Math.clz32(wanted)), mostEntries));
    // An array that began with numbers would turn them into floats.
    this.slots[0] = this.integers = this.runStart = undefined;
    // While the slots keep their numbers, the `Map`, which is slow to fill, can stay.
    const keepsMap = keepsGaps && this.others !== undefined;
    if (!keepsGaps) {
      this.others = this.released = this.shortcuts = undefined;
      this.longKeys = this.shortcutsEnd = 0;
    }
    this.nearest = farthest;
    this.end = 0;
    for (let slot = 0; slot < end; slot += 2) {
      const key = slots[slot];
      const value = slots[slot + 1];
      if (!keepsGaps && value === undefined) continue;
      if (!keepsMap || isInteger(key)) this.link(key, this.end);
      this.slots[this.end++] = key;
      this.slots[this.end++] = value;
    }
    if (!keepsGaps) this.size = this.end >> 1;
  }

  /** For a key that no index has. */
  private search(key: unknown): number {
    const { slots } = this;
    if (slots.length <= 2 * fewEntries) {
      const slot = searchSlots(slots, this.end, key);
      if (slot >= 0) return slot;
    }
    return this.released === undefined && this.longKeys === 0 ? -1 : this.findUnlisted(key);
  }

  private findUnlisted(key: unknown): number {
    if (isLong(key)) {
      const alias = this.aliasOf(key);
      const slot = this.others?.get(alias) ?? -1;
      return slot >= 0 && (this.slots[slot] === key || this.slots[slot] === alias) ? slot : -1;
    }
    if (!isObject(key) || this.released === undefined) return -1;
    // A key only ever moves to a later slot.
    for (let range = this.released.length - 1; range >= 0; range--) {
      const slot = this.released[range]?.get(key);
      if (slot !== undefined) return slot;
    }
    return -1;
  }

  private link(key: unknown, slot: number): void {
    if (isSmall(key) && key > 0 && key < this.nearest) this.nearest = key;
    if (slot === 0 && isSmall(key) && this.others === undefined) this.runStart = key;
    if (this.runStart !== undefined) {
      if (isSmall(key) && key === this.runStart + (slot >> 1)) return;
      reserveStack(16);
      this.runStart = undefined;
      for (let earlier = 0; earlier < slot; earlier += 2) this.index(this.slots[earlier], earlier);
    }
    this.index(key, slot);
  }

  private index(key: unknown, slot: number): void {
    const { slots } = this;
    if (key === undefined || slots.length <= 2 * fewEntries) return;
    if (isInteger(key)) {
      this.integers ??= new Int32Array(slots.length);
      this.integers[cellOf(this.integers, slots, key, true)] = slot + 2;
      return;
    }
    this.others ??= new Map();
    const alias = isLong(key) && this.linkAlias(key, slot);
    // The first few also go by their own text, which is quicker to compare than to digest.
    const isListed = alias && (this.longKeys++ >= fewEntries || alias === sampleOf(key));
    if (!isListed) this.others.set(key, slot);
  }

  /** A digest takes as long as the key is, so it is only for keys that look alike. */
  private aliasOf(key: string): string {
    const sample = sampleOf(key);
    return this.others?.get(sample) === shared ? digestOf(key) : sample;
  }

  /** Gives the alias, unless another key has it. */
  private linkAlias(key: string, slot: number): string | undefined {
    const others = this.others as Map<unknown, number>;
    const alias = this.aliasOf(key);
    const holder = others.get(alias) ?? slot;
    if (holder !== slot && this.slots[holder + 1] !== undefined) {
      if (alias !== sampleOf(key)) return undefined;
      others.set(alias, shared);
      this.index(this.slots[holder], holder);
      return this.linkAlias(key, slot);
    }
    others.set(alias, slot);
    others.delete(key);
    return alias;
  }
}
