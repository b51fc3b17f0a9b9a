// The kinds of key that the hash part tells apart, and how it looks for each.

import { longestHashed } from "../engine/limits.ts";

export function isSmall(key: unknown): key is number {
  return typeof key === "number" && (key | 0) === key;
}

export function isInteger(key: unknown): key is number {
  return isSmall(key) || Number.isSafeInteger(key);
}

/** The cell that has the key's slot, or else a free one. A key that `isNew` may take the cell of a vacated slot. */
export function cellOf(cells: Int32Array, slots: unknown[], key: number, isNew: boolean): number {
  const mask = cells.length - 1;
  const bits = (key | 0) === key ? key : key ^ Math.imul(key / 2 ** 32, 0x85ebca6b);
  let cell = Math.imul(bits, 0x9e3779b1) >>> Math.clz32(mask);
  for (let step = 1; cells[cell] !== 0; step++) {
    const holder = slots[cells[cell] - 2];
    if (holder === key || (isNew && holder === undefined)) break;
    cell = (cell + step) & mask;
  }
  return cell;
}

/** Looks through a few slots for a key's, and gives -1 if it has none. */
export function searchSlots(slots: unknown[], end: number, key: unknown): number {
  // `indexOf` is quicker than a loop, except for strings.
  if (typeof key === "string") {
    for (let slot = 0; slot < end; slot += 2) if (slots[slot] === key) return slot;
    return -1;
  }
  let position = slots.indexOf(key);
  while (position % 2 === 1) position = slots.indexOf(key, position + 1);
  return position;
}

export function isObject(key: unknown): key is object {
  return typeof key === "object" || typeof key === "function";
}

export function isLong(key: unknown): key is string {
  return typeof key === "string" && key.length > longestHashed;
}

function hashOf(text: string, hash: number, start: number, end: number, step: number): number {
  for (let index = start; index < end; index += step)
    hash = Math.imul(hash ^ text.charCodeAt(index), 16777619);
  return hash;
}

/** A short name, which no Lua string can spell, from a few bytes of a long one: its ends, and some in between. */
export function sampleOf(text: string): string {
  const { length } = text;
  const ends = hashOf(text, hashOf(text, length, 0, 32, 1), length - 32, length, 1);
  return `λ${hashOf(text, ends, 0, length, length >> 5)}`;
}

/** Another such name, from all its bytes. Two long strings seldom share one. */
export function digestOf(text: string): string {
  return `λ#${hashOf(text, text.length, 0, text.length, 1)}`;
}
