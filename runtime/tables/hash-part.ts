// The entries of a table that are neither in its array nor among its properties.
//
// Entries lie in numbered slots, in the order in which they came, and indexes lead from a key to its slot. A cleared
// key keeps its slot, and only a new key can make slots move. So a traversal is nothing but a slot's number.

import { isInteger, isLong, isObject, isSmall } from "./keys.ts";
import * as note from "./notes.ts";
import { SlotIndex } from "./slot-index.ts";

/** Up to this many entries, a search is as quick as an index. For objects it is twice as many. */
const fewEntries = 16;
/** As many as a `Map` holds. */
const mostEntries = 2 ** 24;
const farthest = 2 ** 30 - 1;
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
  declare slots: unknown[];
  /** The first slot that has never been used. */
  declare end: number;
  /** How many keys have a value. */
  declare size: number;
  /** No slot has a positive integer below this for its key, so the array can grow up to there without looking. */
  declare nearest: number;
  /** The size past which an integer key makes the table reconsider its array. */
  declare reviewAt: number;
  /** Whether every string key of the table has a slot: see fields.ts. */
  declare holdsStrings: boolean;
  /**
   * The slot that `next` is likely to be asked about. It is -1 unless a traversal has begun since the last new key,
   * and so may yet ask what follows a cleared one.
   */
  declare cursor: number;
  /** See notes.ts. */
  declare notes: number;
  declare foreign: Foreign<Value> | undefined;

  /** While the keys are consecutive integers, as in a queue, they need no index. This is the first. */
  declare private runStart: number | undefined;
  /** Nor do a few keys of any kind. */
  declare private index: SlotIndex | undefined;
  /** The slots of objects that it has let go of. V8 stalls on a `WeakMap` of two million keys, so there are several. */
  declare private released: WeakMap<object, number>[] | undefined;
  /** For an entry, a later slot up to which all are cleared. */
  declare private shortcuts: Int32Array | undefined;
  /** No shortcut passes over this slot or a later one. */
  declare private shortcutsEnd: number;

  // The engine inlines no initializers of fields, and programs make small sets by the million.
  constructor(notes = 0) {
    this.slots = noSlots;
    this.end = this.size = this.reviewAt = this.shortcutsEnd = 0;
    this.nearest = farthest;
    this.holdsStrings = false;
    this.cursor = -1;
    this.notes = notes;
    this.foreign = this.runStart = this.index = this.released = this.shortcuts = undefined;
  }

  /** The slot of a key, which may have been cleared, or -1. */
  find(key: unknown): number {
    if (typeof key === "string") return this.findString(key);
    return isInteger(key) ? this.findInteger(key) : this.findOther(key);
  }

  // Each kind of key has a loop of its own, in which the engine sees and compares only that kind.

  findInteger(key: number): number {
    const { slots, end, runStart, index } = this;
    if (runStart !== undefined) {
      const offset = key - runStart;
      return offset >= 0 && offset < end >> 1 && slots[2 * offset] !== undefined ? 2 * offset : -1;
    }
    if (index !== undefined) return index.findInteger(slots, key);
    for (let slot = 0; slot < end; slot += 2) {
      const holder = slots[slot];
      if (typeof holder === "number" && holder === key) return slot;
    }
    return -1;
  }

  findString(key: string): number {
    const { slots, end, index } = this;
    if (index !== undefined) return index.others?.get(key) ?? (isLong(key) ? index.findLong(slots, key) : -1);
    if (this.runStart !== undefined) return -1;
    for (let slot = 0; slot < end; slot += 2) {
      const holder = slots[slot];
      if (typeof holder === "string" && holder === key) return slot;
    }
    return -1;
  }

  findOther(key: unknown): number {
    const { slots, index } = this;
    if (index !== undefined) return index.others?.get(key) ?? this.findReleased(key);
    if (this.runStart !== undefined) return -1;
    let position = slots.indexOf(key);
    while (position > 0 && position & 1) position = slots.indexOf(key, position + 1);
    return position < 0 ? this.findReleased(key) : position;
  }

  /** `slot` is what `find` gave. */
  valueAt(slot: number): Value | undefined {
    return slot < 0 ? undefined : (this.slots[slot + 1] as Value);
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
      this.cursor = -1;
      if (slot >= this.shortcutsEnd) {
        slots[slot] = key;
        slots[slot + 1] = value;
        this.size++;
      } else if (this.end < slots.length) {
        this.add(key, value);
        if (slot >= 0) slots[slot] = undefined;
      } else {
        this.resize(this.end <= 2 * this.size);
        if (slot < 0) this.add(key, value);
        else this.set(key, value);
      }
    }
  }

  /** Changes a key of a run, or adds the next one if that is all there is to do. Gives whether it has. */
  setsInRun(key: number, value: unknown, mayAdd: boolean): boolean {
    const { slots, end, runStart } = this;
    const slot = runStart === undefined ? -1 : 2 * (key - runStart);
    if (slot < 0 || slot > end || slot === slots.length) return false;
    if (slot < end) {
      if (slots[slot + 1] === undefined) return false;
      if (value === undefined) {
        this.size--;
        this.notes |= note.hasRemovals;
      }
    } else {
      // While the key before it has a slot, this one is too far from the array to join it.
      if (!mayAdd || value === undefined || key < 2 || slots[end - 2] === undefined) return false;
      if (this.size >= this.reviewAt) return false;
      slots[slot] = key;
      this.end += 2;
      this.size++;
      this.cursor = -1;
    }
    slots[slot + 1] = value;
    return true;
  }

  /** Gives a key the next slot, and moves no other. */
  add(key: unknown, value: unknown): void {
    const slot = this.end;
    if (slot === this.slots.length) this.resize(true);
    const { slots } = this;
    let { runStart, index } = this;
    if (!isSmall(key)) {
      runStart = undefined;
    } else {
      if (key > 0 && key < this.nearest) this.nearest = key;
      runStart = slot === 0 ? key : runStart === key - (slot >> 1) ? runStart : undefined;
    }
    if (runStart === undefined) {
      // Only an index can stand in for a long key that is cleared.
      if (index === undefined && (slot >= (isObject(key) ? 4 : 2) * fewEntries || isLong(key)))
        index = new SlotIndex(slots, slot);
      index?.link(slots, key, slot);
      this.index = index;
    }
    this.runStart = runStart;
    slots[slot] = key;
    slots[slot + 1] = value;
    this.end = slot + 2;
    this.size++;
  }

  /** Removes every trace of an integer key, which is moving to the array. Gives its value. */
  take(key: number): Value | undefined {
    const slot = this.findInteger(key);
    if (slot < 0) return undefined;
    const value = this.slots[slot + 1];
    this.slots[slot] = this.slots[slot + 1] = undefined;
    if (value !== undefined) this.size--;
    return value as Value;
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
    const { slots, index } = this;
    if (isLong(key) && index !== undefined) slots[slot] = index.linkAlias(slots, key, slot) ?? key;
    if (!isObject(key)) return;
    slots[slot] = undefined;
    // A `Map` grows slower each time that one key leaves it and comes back, so now and then a key is released.
    const isDue = index?.others?.delete(key) && ++index.removals % 32 === 0 && this.size > 256;
    // What follows the first key is simply the first that is left, so emptying a table needs no record.
    if ((this.cursor >= 0 && this.occupiedFrom(0) < slot) || isDue || this.findReleased(key) >= 0)
      this.release(key, slot);
  }

  /** Lets the key be collected, and remembers its slot for as long as it lives. */
  release(key: object, slot: number): void {
    this.index?.others?.delete(key);
    this.released ??= [];
    this.released[slot >> 20] ??= new WeakMap();
    this.released[slot >> 20].set(key, slot);
  }

  /** Makes room for half as many entries again. It changes nothing before its last call, which may overflow the stack. */
  resize(keepsGaps: boolean): void {
    const count = keepsGaps ? this.end >> 1 : this.size;
    if (count > mostEntries - (mostEntries >> 3)) throw new RangeError("table overflow");
    // Keys that come and go would soon fill a small table again.
    const spare = keepsGaps || count < fewEntries ? 0 : Math.min(2 * count, 2048);
    const wanted = (count + (count >> 1) + spare) | 2;
    const slots = new Array(2 * Math.min(1 << (32 - Math.clz32(wanted)), mostEntries));
    // An array that began with numbers would turn them into floats.
    slots[0] = undefined;
    if (keepsGaps) for (let place = 0; place < this.end; place++) slots[place] = this.slots[place];
    else this.closeGaps(slots);
    this.slots = slots;
    this.shortcuts = undefined;
    this.shortcutsEnd = 0;
  }

  private closeGaps(slots: unknown[]): void {
    const old = this.slots;
    const fresh = new HashPart();
    fresh.slots = slots;
    for (let slot = 0; slot < this.end; slot += 2)
      if (old[slot + 1] !== undefined) fresh.add(old[slot], old[slot + 1]);
    this.end = fresh.end;
    this.size = fresh.size;
    this.nearest = fresh.nearest;
    this.runStart = fresh.runStart;
    this.index = fresh.index;
    this.released = undefined;
  }

  private findReleased(key: unknown): number {
    const { released } = this;
    if (released === undefined) return -1;
    // A key only ever moves to a later slot.
    for (let range = released.length - 1; range >= 0; range--) {
      const slot = released[range]?.get(key as object);
      if (slot !== undefined) return slot;
    }
    return -1;
  }
}
