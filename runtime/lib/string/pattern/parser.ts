// Reads a pattern into a flat list of items.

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
}

const mostCaptures = 32;

export function parsePattern(source: string): Pattern {
  const text = current.state.edition < 5.2 ? beforeZero(source) : source;
  const isAnchored = text[0] === "^";
  const items: Item[] = [];
  const captures: CaptureKind[] = [];
  for (let offset = isAnchored ? 1 : 0; offset >= 0; ) offset = readItem(items, captures, text, offset);
  const first = items.findIndex((item) => !isBracket(item));
  const last = items.findLastIndex((item) => !isBracket(item) && item.kind !== "done");
  findOuterCaptures(items.slice(0, first), items.slice(last + 1), captures);
  const head = items[first];
  const core = items.slice(first, last + 1);
  const hasInner = captures.includes("text");
  return {
    isAnchored,
    items,
    captures,
    leading: head.kind === "one" || head.kind === "+" || head.kind === "balance" ? head.set : undefined,
    width: !hasInner && core.every(({ kind }) => kind === "one") ? core.length : undefined,
    isRun: !hasInner && first === last && head.kind === "+",
  };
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

/** Adds the item at an offset, and gives the offset after it, or -1 after the last. */
function readItem(items: Item[], captures: CaptureKind[], text: string, offset: number): number {
  const isOld = current.state.edition < 5.2;
  const add = (kind: ItemKind, end: number, set = anyByte, capture = 0, details = "") => {
    items.push({ kind, set, capture, text: details });
    return end;
  };
  const refuse = (message: string) => add("malformed", -1, anyByte, 0, message);
  const head = text.charAt(offset);
  const second = text.charAt(offset + 1);

  if (head === "") return add("done", -1);
  if (head === "$" && second === "") return add("$", offset + 1);
  if (head === "(") {
    const capture = captures.length;
    if (capture === mostCaptures) return refuse("too many captures");
    captures.push(second === ")" ? "position" : "unfinished");
    return second === ")"
      ? add("position", offset + 2, anyByte, capture)
      : add("open", offset + 1, anyByte, capture);
  }
  if (head === ")") {
    const capture = captures.lastIndexOf("unfinished");
    if (capture < 0) return refuse("invalid pattern capture");
    captures[capture] = "text";
    return add("close", offset + 1, anyByte, capture);
  }
  if (head === "%" && second === "b") {
    const delimiters = text.slice(offset + 2, offset + 4);
    if (delimiters.length < 2)
      return refuse(isOld ? "unbalanced pattern" : "malformed pattern (missing arguments to '%b')");
    const opener = /[.%[]/.test(delimiters[0]) ? `%${delimiters[0]}` : delimiters[0];
    return add("balance", offset + 4, byteSetOf(opener), 0, delimiters);
  }
  if (head === "%" && second >= "0" && second <= "9") {
    const capture = Number(second) - 1;
    if ((captures[capture] ?? "unfinished") === "unfinished")
      return refuse(invalidCaptureIndex(capture + 1, !isOld));
    return add("reference", offset + 2, anyByte, capture);
  }
  if (head === "%" && second === "") return refuse("malformed pattern (ends with '%')");

  const isFrontier = head === "%" && second === "f";
  const start = isFrontier ? offset + 2 : offset;
  if (isFrontier && text[start] !== "[") return refuse("missing '[' after '%f' in pattern");
  const end = endOfSet(text, start);
  if (end > text.length) return refuse("malformed pattern (missing ']')");
  const set = byteSetOf(text.slice(start, end));
  if (isFrontier) return add("frontier", end, set);
  const suffix = text.charAt(end);
  const hasSuffix = suffix === "?" || suffix === "*" || suffix === "+" || suffix === "-";
  return hasSuffix ? add(suffix, end + 1, set) : add("one", end, set);
}

/** Past the end of the text when a bracket is not closed. */
function endOfSet(text: string, start: number): number {
  if (text[start] !== "[") return start + (text[start] === "%" ? 2 : 1);
  let offset = start + (text[start + 1] === "^" ? 2 : 1);
  // The first member may be a `]`.
  do offset += text[offset] === "%" ? 2 : 1;
  while (offset < text.length && text[offset] !== "]");
  return offset + 1;
}
