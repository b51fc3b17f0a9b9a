// From Lua's positions in a string, which count from 1 or back from the end, to offsets.

/** The offset at which a slice starts. It may lie past the end. */
export function startOffset(position: number, length: number): number {
  if (position > 0) return position - 1;
  return position === 0 || position < -length ? 0 : length + position;
}

/** The offset just past a slice. It may lie before the start. */
export function endOffset(position: number, length: number): number {
  if (position >= 0) return Math.min(position, length);
  return position < -length ? 0 : length + position + 1;
}

/** What C sees of a string. */
export function beforeZero(text: string): string {
  const zero = text.indexOf("\0");
  return zero < 0 ? text : text.slice(0, zero);
}
