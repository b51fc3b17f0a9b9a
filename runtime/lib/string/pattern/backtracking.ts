// Matches a pattern at one place in a string, by backtracking in the order that Lua does.

import type { Site } from "../../../calls/sites.ts";
import { byteAt, sizeOf, sliceOf } from "../../../engine/string-access.ts";
import { fail } from "../../../errors/errors.ts";
import { current } from "../../../state.ts";
import * as uses from "../../../uses.ts";
import type { ByteSet } from "./byte-sets.ts";
import type { Item, Pattern } from "./parser.ts";

/** Lua recurses for each capture bracket and each suffix, and from 5.2 on only so deep. */
export const deepestMatch = 200;

export class Backtracker {
  private readonly items: readonly Item[];
  private readonly depthLimit = current.state.version === "5.1" ? Infinity : deepestMatch;
  /** The offsets at which each capture starts and ends. A position capture has no end. */
  readonly bounds: number[];

  constructor(pattern: Pattern) {
    this.items = pattern.items;
    this.bounds = new Array(2 * pattern.captures.length).fill(-1);
  }

  /**
   * The offset at which the items from `index` on stop matching from `start`, or -1.
   * Every choice that the matcher makes is one call of this, which makes a call the unit of its work.
   */
  match(site: Site, subject: string, start: number, index: number, outerDepth: number): number {
    const { items, bounds } = this;
    let offset = start;
    let depth = outerDepth;
    if (uses.limits) current.state.budget?.spend(1);
    for (let next = index + 1; depth < this.depthLimit; next++) {
      const item = items[next - 1];
      switch (item.kind) {
        case "done":
          return offset;
        case "one":
          if (!isMemberAt(item.set, subject, offset++)) return -1;
          break;
        case "*":
        case "+": {
          const longest = endOfRun(item.set, subject, offset);
          if (longest === offset) {
            if (item.kind === "+") return -1;
            break;
          }
          // The last choice needs no call, and neither does one that cannot fail.
          if (items[next].kind === "done") offset = longest;
          else if (item.kind === "+") offset++;
          depth++;
          for (let stop = longest; stop > offset; stop--) {
            const end = this.attempt(site, subject, stop, next, depth);
            if (end >= 0) return end;
          }
          break;
        }
        case "?":
          if (isMemberAt(item.set, subject, offset)) {
            const end = this.match(site, subject, offset + 1, next, depth + 1);
            if (end >= 0) return end;
          }
          break;
        case "-":
          if (isMemberAt(item.set, subject, offset)) depth++;
          for (; isMemberAt(item.set, subject, offset); offset++) {
            const end = this.attempt(site, subject, offset, next, depth);
            if (end >= 0) return end;
          }
          break;
        case "open":
        case "position":
          bounds[2 * item.capture] = offset;
          depth++;
          break;
        case "close":
          bounds[2 * item.capture + 1] = offset;
          depth++;
          break;
        case "$":
          if (offset < sizeOf(subject)) return -1;
          break;
        default:
          offset = this.matchRareItem(site, subject, offset, item);
          if (offset < 0) return -1;
      }
    }
    return fail(site, "pattern too complex");
  }

  /** Like `match`, but spares the call where the very first byte is wrong. */
  private attempt(site: Site, subject: string, start: number, index: number, depth: number): number {
    const { leading } = this.items[index];
    // In a long pattern, a choice that is bound to fail may first be found too complex.
    if (leading === undefined || isMemberAt(leading, subject, start) || this.items.length >= deepestMatch)
      return this.match(site, subject, start, index, depth);
    if (uses.limits) current.state.budget?.spend(1);
    return -1;
  }

  private matchRareItem(site: Site, subject: string, offset: number, item: Item): number {
    if (item.kind === "balance") return endOfBalanced(item.text, subject, offset);
    if (item.kind === "frontier") {
      const before = offset > 0 ? byteAt(subject, offset - 1) : 0;
      const after = offset < sizeOf(subject) ? byteAt(subject, offset) : 0;
      return item.set[before] < item.set[after] ? offset : -1;
    }
    if (item.kind === "malformed") return fail(site, item.text);
    const start = this.bounds[2 * item.capture];
    const end = this.bounds[2 * item.capture + 1];
    if (uses.limits) current.state.budget?.spend(Math.max(0, end - start) >> 6);
    return end >= 0 && subject.startsWith(sliceOf(subject, start, end), offset) ? offset + end - start : -1;
  }
}

function isMemberAt(set: ByteSet, subject: string, offset: number): boolean {
  return offset < sizeOf(subject) && set[byteAt(subject, offset)] === 1;
}

export function endOfRun(set: ByteSet, subject: string, start: number): number {
  const size = sizeOf(subject);
  let offset = start;
  while (offset < size && set[byteAt(subject, offset)] === 1) offset++;
  return offset;
}

function endOfBalanced(delimiters: string, subject: string, start: number): number {
  const opener = delimiters.charCodeAt(0);
  const closer = delimiters.charCodeAt(1);
  const { budget } = current.state;
  const size = sizeOf(subject);
  if (start >= size || byteAt(subject, start) !== opener) return -1;
  for (let offset = start + 1, open = 1; offset < size; offset++) {
    const code = byteAt(subject, offset);
    if (code === closer) open--;
    else if (code === opener) open++;
    if (uses.limits) budget?.spend(1);
    if (open === 0) return offset + 1;
  }
  return -1;
}
