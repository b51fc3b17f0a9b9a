// Leads from a key to its slot, in a hash part that is too large to search.

import { reserveStack } from "../engine/stack-room.ts";
import { digestOf, isInteger, isLong, sampleOf } from "./keys.ts";

/** In place of the slot of a sample that two long keys have had. */
const shared = -2;
const fewLongKeys = 16;
/** A typed array is half the size, but takes as long to allocate as a few dozen keys take to add. */
const fewCells = 1024;

/** A free cell is zero, or a hole. */
type Cells = Int32Array | number[];

/** The cell that has the key's slot, or else a free one. A key that `isNew` may take the cell of a vacated slot. */
function cellOf(cells: Cells, slots: unknown[], key: number, isNew: boolean): number {
  const mask = cells.length - 1;
  const bits = (key | 0) === key ? key : key ^ Math.imul(key / 2 ** 32, 0x85ebca6b);
  let cell = Math.imul(bits, 0x9e3779b1) >>> Math.clz32(mask);
  for (let step = 1; cells[cell] > 0; step++) {
    const holder = slots[cells[cell] - 2];
    if (typeof holder === "number" ? holder === key : isNew) break;
    cell = (cell + step) & mask;
  }
  return cell;
}

export class SlotIndex {
  /** An open-addressed table of the slots of integers, each plus two so that none is zero. */
  declare private integers: Cells | undefined;
  /** The slots of all other keys, but for objects that the table has let go of. */
  declare others: Map<unknown, number> | undefined;
  declare private longKeys: number;
  /** How many objects have left `others`. */
  declare removals: number;

  constructor(slots: unknown[], end: number) {
    this.integers = this.others = undefined;
    this.longKeys = this.removals = 0;
    for (let slot = 0; slot < end; slot += 2) this.link(slots, slots[slot], slot);
  }

  findInteger(slots: unknown[], key: number): number {
    const { integers } = this;
    return integers === undefined ? -1 : (integers[cellOf(integers, slots, key, false)] | 0) - 2;
  }

  /** For a long key that `others` does not have by its text. */
  findLong(slots: unknown[], key: string): number {
    const alias = this.aliasOf(key);
    const slot = this.others?.get(alias) ?? -1;
    return slot >= 0 && (slots[slot] === key || slots[slot] === alias) ? slot : -1;
  }

  /** An integer's slot must be later than that of any other key. */
  link(slots: unknown[], key: unknown, slot: number): void {
    if (isInteger(key)) {
      const cells = this.integers?.length === slots.length ? this.integers : this.renewCells(slots, slot);
      cells[cellOf(cells, slots, key, true)] = slot + 2;
    } else if (key !== undefined) {
      this.others ??= new Map();
      if (isLong(key)) this.linkLong(slots, key, slot);
      else this.others.set(key, slot);
    }
  }

  /** Gives the alias, unless another key has it. */
  linkAlias(slots: unknown[], key: string, slot: number): string | undefined {
    const others = this.others as Map<unknown, number>;
    const alias = this.aliasOf(key);
    const holder = others.get(alias) ?? slot;
    if (holder !== slot && slots[holder + 1] !== undefined) {
      if (alias !== sampleOf(key)) return undefined;
      reserveStack(24);
      others.set(alias, shared);
      this.linkLong(slots, slots[holder] as string, holder);
      return this.linkAlias(slots, key, slot);
    }
    others.set(alias, slot);
    others.delete(key);
    return alias;
  }

  private linkLong(slots: unknown[], key: string, slot: number): void {
    const alias = this.linkAlias(slots, key, slot);
    // The first few also go by their own text, which is quicker to compare than to digest.
    const isFew = this.longKeys++ < fewLongKeys;
    if (!alias || (isFew && alias !== sampleOf(key))) this.others?.set(key, slot);
  }

  /** A digest takes as long as the key is, so it is only for keys that look alike. */
  private aliasOf(key: string): string {
    const sample = sampleOf(key);
    return this.others?.get(sample) === shared ? digestOf(key) : sample;
  }

  private renewCells(slots: unknown[], end: number): Cells {
    const cells = slots.length > fewCells ? new Int32Array(slots.length) : new Array<number>(slots.length);
    for (let slot = 0; slot < end; slot += 2) {
      const key = slots[slot];
      if (isInteger(key)) cells[cellOf(cells, slots, key, true)] = slot + 2;
    }
    this.integers = cells;
    return cells;
  }
}
