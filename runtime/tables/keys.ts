// The kinds of key that the hash part tells apart.

import { longestHashed } from "../engine/limits.ts";

export function isSmall(key: unknown): key is number {
  return typeof key === "number" && (key | 0) === key;
}

export function isInteger(key: unknown): key is number {
  return isSmall(key) || Number.isSafeInteger(key);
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
