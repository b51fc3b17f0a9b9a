// A compiled pattern: it searches a string, and then tells what it found.

import type { Site } from "../../../calls/sites.ts";
import { byteAt, offsetOf, sizeOf, sliceOf } from "../../../engine/string-access.ts";
import { detached, substring } from "../../../engine/substrings.ts";
import { fail } from "../../../errors/errors.ts";
import { current } from "../../../state.ts";
import * as uses from "../../../uses.ts";
import type { LuaValue, Results } from "../../../values/values.ts";
import { CompilationCache } from "../compilation-cache.ts";
import { Backtracker, endOfRun } from "./backtracking.ts";
import type { ByteSet } from "./byte-sets.ts";
import { type Pattern, parsePattern } from "./parser.ts";
import { toRegExp } from "./regexp.ts";

/** Making a regular expression costs about as much as searching this many bytes without one. */
const translationCost = 4096;
const searchCost = 64;
/** Testing this many bytes for the start of a match costs about as much as entering a regular expression. */
const nearBytes = 16;

/** Shared by every use of its pattern, so what it found must be read before any Lua code runs. */
export class Matcher {
  readonly isAnchored: boolean;
  readonly captureCount: number;
  /** The offsets of the latest match. */
  start = 0;
  end = 0;
  private readonly pattern: Pattern;
  declare private readonly backtracker: Backtracker;
  private readonly leading: ByteSet | undefined;
  private readonly width: number | undefined;
  private readonly isRun: boolean;
  /** Whether the end of a match tells all about it. */
  private readonly needsOnlyEnd: boolean;
  private work = 0;
  private regExp: RegExp | undefined;
  /** The latest captures, when the regular expression found them. */
  private groups: RegExpExecArray | null = null;

  constructor(pattern: Pattern, regExp?: RegExp) {
    this.isAnchored = pattern.isAnchored;
    this.captureCount = pattern.captures.length;
    this.pattern = pattern;
    this.leading = pattern.leading;
    this.width = pattern.width;
    this.isRun = pattern.isRun;
    this.needsOnlyEnd = (this.isAnchored || this.width !== undefined) && !pattern.captures.includes("text");
    this.regExp = regExp;
    if (uses.unknownPatterns) this.backtracker = new Backtracker(pattern);
  }

  /** Looks for the first match at or after an offset. */
  search(site: Site, subject: string, offset: number): boolean {
    const { leading, regExp } = this;
    const { literal } = this.pattern;
    let from = offset;
    // The engine's searches can be neither interrupted nor metered.
    const isMetered = uses.limits && current.state.budget !== undefined;
    if (literal !== undefined && !isMetered) {
      this.start = offsetOf(subject, literal, from);
      this.end = this.start + (this.width as number);
      return this.start >= from;
    }
    if (leading !== undefined) {
      const near = Math.min(sizeOf(subject), from + (this.isAnchored ? 1 : nearBytes));
      while (from < near && leading[byteAt(subject, from)] === 0) from++;
      if (from >= near && (this.isAnchored || from >= sizeOf(subject))) return false;
      if (from < near && (this.width === 1 || this.isRun)) {
        this.start = from;
        this.end = this.isRun ? endOfRun(leading, subject, from + 1) : from + 1;
        return true;
      }
    }
    if (!uses.unknownPatterns || (regExp !== undefined && !isMetered))
      return this.execute(regExp as RegExp, subject, from);
    if (this.work < translationCost) {
      this.work += searchCost + (this.isAnchored ? 0 : sizeOf(subject) - from);
      if (this.work >= translationCost) {
        this.regExp = toRegExp(this.pattern);
        return this.search(site, subject, from);
      }
    }
    return this.backtrack(site, subject, from);
  }

  private execute(regExp: RegExp, subject: string, from: number): boolean {
    // The expression skips the inside of a run, so a search that starts there must not see what came before.
    const { absorbed } = this.pattern;
    const isInRun =
      absorbed !== undefined &&
      from > 0 &&
      from <= sizeOf(subject) &&
      absorbed[byteAt(subject, from - 1)] === 1;
    const hidden = isInRun ? from : 0;
    regExp.lastIndex = from - hidden;
    if (this.needsOnlyEnd) {
      // `test` allocates nothing.
      if (!regExp.test(subject)) return false;
      this.start = this.width === undefined ? from : regExp.lastIndex - this.width;
    } else {
      this.groups = regExp.exec(hidden > 0 ? sliceOf(subject, hidden) : subject);
      if (this.groups === null) return false;
      this.start = hidden + this.groups.index;
    }
    this.end = hidden + regExp.lastIndex;
    return true;
  }

  private backtrack(site: Site, subject: string, from: number): boolean {
    const { leading } = this;
    this.groups = null;
    for (let start = from, size = sizeOf(subject); start <= size; start++) {
      if (leading !== undefined && (start === size || leading[byteAt(subject, start)] === 0)) continue;
      this.start = start;
      this.end = this.backtracker.match(site, subject, start, 0, 0);
      if (this.end >= 0 || this.isAnchored) return this.end >= 0;
    }
    return false;
  }

  /** Where to look for the next match. */
  get resumption(): number {
    return this.end > this.start ? this.end : this.end + 1;
  }

  /** From 5.3 on, an empty match at the end of the one before does not count. */
  merelyTouches(previousEnd: number): boolean {
    return this.end === previousEnd && current.state.edition >= 5.3;
  }

  matched(subject: string): string {
    return substring(subject, this.start, this.end);
  }

  /** Counts from 0. The whole match stands in when the pattern has no captures. */
  capture(site: Site, subject: string, index: number): string | number {
    const kind = this.captureCount === 0 ? "whole" : this.pattern.captures[index];
    if (kind === "whole") return this.matched(subject);
    if (kind === "start") return this.start + 1;
    if (kind === "end") return this.end + 1;
    if (kind === "unfinished") fail(site, "unfinished capture");
    if (this.groups !== null) return detached(this.groups[index + 1], subject);
    const { bounds } = this.backtracker;
    return kind === "text"
      ? substring(subject, bounds[2 * index], bounds[2 * index + 1])
      : bounds[2 * index] + 1;
  }

  /** A list with room for `leading` other values before the captures. */
  listCaptures(site: Site, subject: string, leading: number): LuaValue[] {
    const values = new Array<LuaValue>(leading + this.captureCount);
    for (let index = 0; index < this.captureCount; index++)
      values[leading + index] = this.capture(site, subject, index);
    return values;
  }

  /** What `string.match` gives. */
  results(site: Site, subject: string): Results {
    if (this.captureCount <= 1) return this.capture(site, subject, 0);
    if (this.captureCount === 2) return [this.capture(site, subject, 0), this.capture(site, subject, 1)];
    return this.listCaptures(site, subject, 0);
  }
}

export function matcherOf(text: string): Matcher {
  if (uses.unknownPatterns) return new Matcher(parsePattern(text));
  const [[, pattern, source, flags]] = uses.knownPatterns.filter(([known]) => known === text);
  return new Matcher(pattern as Pattern, new RegExp(source, flags));
}

export const matchers = /* @__PURE__ */ new CompilationCache(matcherOf);
