// Engines make a substring point into the string that it was cut from, which then lives as long as it does.

import { byteAt, sizeOf, sliceOf } from "./string-access.ts";

/** V8 copies anything shorter. */
const shortestSlice = 13;

/** Under 1 kB, and then each factor of 16. */
function sizeClass(length: number): number {
  return (Math.clz32(length | 1023) + 2) >> 2;
}

/**
 * A part of `whole` that keeps no much larger string alive. Going by classes, and not by the ratio, also covers a
 * text that is cut down a little at a time, and copies it only a few times on the way.
 */
export function detached(part: string, whole: string): string {
  // Slicing a concatenation first copies both halves to a new string.
  return sizeOf(part) < shortestSlice || sizeClass(sizeOf(part)) <= sizeClass(sizeOf(whole))
    ? part
    : ` ${part}`.slice(1);
}

export function substring(text: string, start: number, end: number): string {
  if (end - start === 1) return String.fromCharCode(byteAt(text, start));
  const part = sliceOf(text, start, end);
  return end - start < shortestSlice ? part : detached(part, text);
}
