// Reads a pattern into a flat list of items.

import { byteAt, sizeOf, sliceOf } from "../../../engine/string-access.ts";
import { current } from "../../../state.ts";
import { beforeZero } from "../positions.ts";
import { anyByte, type ByteSet, byteSetOf } from "./byte-sets.ts";

/** A set with one of Lua's suffixes or with none, or one of the other things that a pattern can hold. */
type ItemKind =
  | "one"
  | "?"
  | "*"
  | "+"
  | "-"
  | "open"
  | "close"
  | "position"
  | "reference"
  | "balance"
  | "frontier"
  | "$"
  | "malformed"
  | "done";

export interface Item {
  kind: ItemKind;
  /** For `%b`, its opener. */
  set: ByteSet;
  /** The index of the capture that is opened, closed or referred to. */
  capture: number;
  /** The two delimiters of `%b`, or the complaint about a malformed item. */
  text: string;
  /** The bytes that the pattern from here on can start with, where it must start with one. */
  leading: ByteSet | undefined;
}

/** The last three follow from the bounds of the match, so no matcher has to record them. */
type CaptureKind = "text" | "position" | "unfinished" | "whole" | "start" | "end";

export interface Pattern {
  isAnchored: boolean;
  /** Ends in "done" or "malformed": Lua complains about an item only when a match gets that far. */
  items: Item[];
  captures: CaptureKind[];
  /** The bytes that a match can start with, where it must start with one. */
  leading: ByteSet | undefined;
  /** The length of every match, where they all have the same and no capture lies inside. */
  width: number | undefined;
  /** Whether a match is the longest run of `leading` bytes, as for `%w+`. */
  isRun: boolean;
  /** The one text that it matches, if it has no captures. */
  literal: string | undefined;
  /** The bytes that never come just before the leftmost match, since a repeated first item would have taken them. */
  absorbed: ByteSet | undefined;
}

const mostCaptures = 32;

export function parsePattern(source: string): Pattern {
  const text = current.state.edition < 5.2 ? beforeZero(source) : source;
  const isAnchored = characterAt(text, 0) === "^";
  const items: Item[] = [];
  const captures: CaptureKind[] = [];
  for (let offset = isAnchored ? 1 : 0; offset >= 0; ) offset = readItem(items, captures, text, offset);
  const first = items.findIndex((item) => !isBracket(item));
  const last = items.findLastIndex((item) => !isBracket(item) && item.kind !== "done");
  if (captures.length > 0) findOuterCaptures(items.slice(0, first), items.slice(last + 1), captures);
  const { kind, set } = items[first];
  const isRepeated = kind === "*" || kind === "+" || kind === "-";
  const hasInner = captures.includes("text");
  const isFixed = items.every((item, index) => item.kind === "one" || index < first || index > last);
  return {
    isAnchored,
    items,
    captures,
    leading: items[0].leading,
    width: isFixed && !hasInner ? Math.max(last + 1 - first, 0) : undefined,
    isRun: !hasInner && first === last && kind === "+",
    literal: isFixed && !isAnchored && captures.length === 0 ? literalOf(text) : undefined,
    absorbed: isRepeated && !isAnchored && first < last && !items.some(looksBack) ? set : undefined,
  };
}

/** For a pattern of single bytes and sets. */
function literalOf(text: string): string | undefined {
  let literal = "";
  let copied = 0;
  for (let offset = 0; offset < sizeOf(text); offset++) {
    const head = characterAt(text, offset);
    if (head === "." || head === "[") return undefined;
    if (head !== "%") continue;
    literal += sliceOf(text, copied, offset);
    copied = ++offset;
    if (/[a-z]/i.test(characterAt(text, offset))) return undefined;
  }
  return literal + sliceOf(text, copied);
}

/** Empty past the end. A read that goes there would cost the function its optimized code. */
function characterAt(text: string, offset: number): string {
  return offset < sizeOf(text) ? String.fromCharCode(byteAt(text, offset)) : "";
}

function looksBack({ kind }: Item): boolean {
  return kind === "reference" || kind === "frontier";
}

function isBracket({ kind }: Item): boolean {
  return kind === "open" || kind === "close" || kind === "position";
}

/** Takes the brackets in front of all other items, and those behind them. */
function findOuterCaptures(front: Item[], back: Item[], captures: CaptureKind[]): void {
  for (const { kind, capture } of front) if (kind === "position") captures[capture] = "start";
  for (const { kind, capture } of back) {
    if (kind === "position") captures[capture] = "end";
    else if (kind === "close" && front.some((item) => item.capture === capture)) captures[capture] = "whole";
  }
}

export function invalidCaptureIndex(number: number, showsNumber: boolean): string {
  return `invalid capture index${showsNumber ? ` %${number}` : ""}`;
}

function add(items: Item[], kind: ItemKind, end: number, set = anyByte, capture = 0, text = ""): number {
  const leading = kind === "one" || kind === "+" || kind === "balance" ? set : undefined;
  for (let index = items.length - 1; index >= 0 && isBracket(items[index]); index--)
    items[index].leading = leading;
  items.push({ kind, set, capture, text, leading });
  return end;
}

function refuse(items: Item[], message: string): number {
  return add(items, "malformed", -1, anyByte, 0, message);
}

/** Adds the item at an offset, and gives the offset after it, or -1 after the last. */
function readItem(items: Item[], captures: CaptureKind[], text: string, offset: number): number {
  const isOld = current.state.edition < 5.2;
  const head = characterAt(text, offset);
  const second = characterAt(text, offset + 1);

  if (head === "") return add(items, "done", -1);
  if (head === "$" && second === "") return add(items, "$", offset + 1);
  if (head === "(") {
    const capture = captures.length;
    if (capture === mostCaptures) return refuse(items, "too many captures");
    captures.push(second === ")" ? "position" : "unfinished");
    return second === ")"
      ? add(items, "position", offset + 2, anyByte, capture)
      : add(items, "open", offset + 1, anyByte, capture);
  }
  if (head === ")") {
    const capture = captures.lastIndexOf("unfinished");
    if (capture < 0) return refuse(items, "invalid pattern capture");
    captures[capture] = "text";
    return add(items, "close", offset + 1, anyByte, capture);
  }
  if (head === "%" && second === "b") {
    const delimiters = sliceOf(text, offset + 2, offset + 4);
    if (delimiters.length < 2)
      return refuse(items, isOld ? "unbalanced pattern" : "malformed pattern (missing arguments to '%b')");
    const opener = /[.%[]/.test(delimiters[0]) ? `%${delimiters[0]}` : delimiters[0];
    return add(items, "balance", offset + 4, byteSetOf(opener), 0, delimiters);
  }
  if (head === "%" && second >= "0" && second <= "9") {
    const capture = Number(second) - 1;
    if ((captures[capture] ?? "unfinished") === "unfinished")
      return refuse(items, invalidCaptureIndex(capture + 1, !isOld));
    return add(items, "reference", offset + 2, anyByte, capture);
  }
  if (head === "%" && second === "") return refuse(items, "malformed pattern (ends with '%')");

  const isFrontier = head === "%" && second === "f";
  const start = isFrontier ? offset + 2 : offset;
  if (isFrontier && characterAt(text, start) !== "[")
    return refuse(items, "missing '[' after '%f' in pattern");
  const end = endOfSet(text, start);
  if (end > sizeOf(text)) return refuse(items, "malformed pattern (missing ']')");
  const set = byteSetOf(end - start === 1 ? head : sliceOf(text, start, end));
  if (isFrontier) return add(items, "frontier", end, set);
  const suffix = characterAt(text, end);
  const hasSuffix = suffix === "?" || suffix === "*" || suffix === "+" || suffix === "-";
  return hasSuffix ? add(items, suffix, end + 1, set) : add(items, "one", end, set);
}

/** Past the end of the text when a bracket is not closed. */
function endOfSet(text: string, start: number): number {
  if (characterAt(text, start) !== "[") return start + (characterAt(text, start) === "%" ? 2 : 1);
  let offset = start + (characterAt(text, start + 1) === "^" ? 2 : 1);
  // The first member may be a `]`.
  do offset += characterAt(text, offset) === "%" ? 2 : 1;
  while (offset < sizeOf(text) && characterAt(text, offset) !== "]");
  return offset + 1;
}
