// The kinds of key that the hash part tells apart, and how it looks for each.

import { longestHashed } from "../engine/limits.ts";

export function isSmall(key: unknown): key is number {
  return typeof key === "number" && (key | 0) === key;
}

export function isInteger(key: unknown): key is number {
  return isSmall(key) || Number.isSafeInteger(key);
}

/** The cell that has the key's slot, or else the free one in which it belongs. */
export function cellOf(cells: Int32Array, slots: unknown[], key: number): number {
  const mask = cells.length - 1;
  const bits = (key | 0) === key ? key : key ^ Math.imul(key / 2 ** 32, 0x85ebca6b);
  let cell = Math.imul(bits, 0x9e3779b1) >>> Math.clz32(mask);
  for (let step = 1; cells[cell] !== 0 && slots[cells[cell] - 2] !== key; step++) cell = (cell + step) & mask;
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

/** A short name, which no Lua string can spell. Two long strings seldom share one. */
export function aliasOf(text: string): string {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 16777619);
  return `λ${hash}`;
}
