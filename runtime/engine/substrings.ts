// Engines make a substring point into the string that it was cut from, which then lives as long as it does.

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
  return part.length < shortestSlice || sizeClass(part.length) <= sizeClass(whole.length)
    ? part
    : ` ${part}`.slice(1);
}

export function substring(text: string, start: number, end: number): string {
  return end - start === 1 ? text[start] : detached(text.slice(start, end), text);
}
