// Reads a pattern into a flat list of items.

import { current } from "../../../state.ts";
import { beforeZero } from "../positions.ts";
import { type ByteSet, byteSets } from "./byte-sets.ts";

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

type CaptureKind = "text" | "position" | "unfinished";

export interface Pattern {
  isAnchored: boolean;
  /** Ends in "done" or "malformed": Lua complains about an item only when a match gets that far. */
  items: Item[];
  captures: CaptureKind[];
  /** The bytes that a match can start with, where it must start with one. */
  leading: ByteSet | undefined;
  /** The length of every match, where they all have the same. */
  width: number | undefined;
  startsWithPosition: boolean;
}

const mostCaptures = 32;

export function parsePattern(source: string): Pattern {
  const text = current.state.edition < 5.2 ? beforeZero(source) : source;
  const isAnchored = text[0] === "^";
  const items: Item[] = [];
  const captures: CaptureKind[] = [];
  for (let offset = isAnchored ? 1 : 0; offset >= 0; ) offset = readItem(items, captures, text, offset);
  const head = items.find(({ kind }) => kind !== "open" && kind !== "position");
  return {
    isAnchored,
    items,
    captures,
    leading: head?.kind === "one" || head?.kind === "+" || head?.kind === "balance" ? head.set : undefined,
    width: items.every(({ kind }) => kind === "one" || kind === "done") ? items.length - 1 : undefined,
    startsWithPosition: items[0].kind === "position",
  };
}

export function invalidCaptureIndex(number: number, showsNumber: boolean): string {
  return `invalid capture index${showsNumber ? ` %${number}` : ""}`;
}

/** Adds the item at an offset, and gives the offset after it, or -1 after the last. */
function readItem(items: Item[], captures: CaptureKind[], text: string, offset: number): number {
  const isOld = current.state.edition < 5.2;
  const add = (kind: ItemKind, end: number, details?: Partial<Item>) => {
    items.push({
      kind,
      set: details?.set ?? byteSets.get("."),
      capture: details?.capture ?? 0,
      text: details?.text ?? "",
    });
    return end;
  };
  const refuse = (message: string) => add("malformed", -1, { text: message });
  const [head, second = ""] = text.slice(offset, offset + 2);

  if (head === undefined) return add("done", -1);
  if (head === "$" && second === "") return add("$", offset + 1);
  if (head === "(") {
    const capture = captures.length;
    if (capture === mostCaptures) return refuse("too many captures");
    captures.push(second === ")" ? "position" : "unfinished");
    return second === ")" ? add("position", offset + 2, { capture }) : add("open", offset + 1, { capture });
  }
  if (head === ")") {
    const capture = captures.lastIndexOf("unfinished");
    if (capture < 0) return refuse("invalid pattern capture");
    captures[capture] = "text";
    return add("close", offset + 1, { capture });
  }
  if (head === "%" && second === "b") {
    const delimiters = text.slice(offset + 2, offset + 4);
    if (delimiters.length < 2)
      return refuse(isOld ? "unbalanced pattern" : "malformed pattern (missing arguments to '%b')");
    const opener = /[.%[]/.test(delimiters[0]) ? `%${delimiters[0]}` : delimiters[0];
    return add("balance", offset + 4, { set: byteSets.get(opener), text: delimiters });
  }
  if (head === "%" && second >= "0" && second <= "9") {
    const capture = Number(second) - 1;
    if ((captures[capture] ?? "unfinished") === "unfinished")
      return refuse(invalidCaptureIndex(capture + 1, !isOld));
    return add("reference", offset + 2, { capture });
  }
  if (head === "%" && second === "") return refuse("malformed pattern (ends with '%')");

  const isFrontier = head === "%" && second === "f";
  const start = isFrontier ? offset + 2 : offset;
  if (isFrontier && text[start] !== "[") return refuse("missing '[' after '%f' in pattern");
  const end = endOfSet(text, start);
  if (end > text.length) return refuse("malformed pattern (missing ']')");
  const set = byteSets.get(text.slice(start, end));
  if (isFrontier) return add("frontier", end, { set });
  const suffix = (["?", "*", "+", "-"] as const).find((candidate) => candidate === text[end]);
  return suffix === undefined ? add("one", end, { set }) : add(suffix, end + 1, { set });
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
