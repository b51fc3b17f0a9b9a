// Translates a pattern to a regular expression, where one behaves in exactly the same way.

import { deepestMatch } from "./backtracking.ts";
import type { ByteSet } from "./byte-sets.ts";
import type { Item, Pattern } from "./parser.ts";

function classOf(set: ByteSet): string {
  const escaped = (code: number) => `\\x${code.toString(16).padStart(2, "0")}`;
  let ranges = "";
  for (let first = set.indexOf(1); first >= 0; ) {
    const end = set.indexOf(0, first);
    ranges += `${escaped(first)}-${escaped(end < 0 ? 255 : end - 1)}`;
    first = end < 0 ? -1 : set.indexOf(1, end);
  }
  return `[${ranges}]`;
}

function translate({ kind, set, capture }: Item, { items, captures }: Pattern): string | undefined {
  switch (kind) {
    case "one":
      return classOf(set);
    case "?":
    case "*":
    case "+":
      return classOf(set) + kind;
    case "-":
      return `${classOf(set)}*?`;
    case "open":
      return "(";
    case "close":
      return ")";
    case "position":
      // The engine tells cheaply only where the whole match starts and ends.
      return captures[capture] === "position" ? undefined : "()";
    case "reference":
      return items.some((item) => item.kind === "position") ? undefined : `\\${capture + 1}`;
    case "frontier": {
      // Lua sees a zero byte beyond each end of the subject.
      const members = classOf(set);
      const others = `[^${members.slice(1)}`;
      return set[0] ? `(?<=${others})(?!${others})` : `(?<!${members})(?=${members})`;
    }
    case "$":
      return "$";
    case "done":
      return "";
    default:
      return undefined;
  }
}

/** Nothing for a pattern that could raise an error, or that has an item with no fast equivalent. */
export function toRegExp(pattern: Pattern): RegExp | undefined {
  const { items, captures, isAnchored, absorbed } = pattern;
  if (items.length >= deepestMatch || captures.includes("unfinished")) return undefined;
  const parts = items.map((item) => translate(item, pattern));
  if (parts.includes(undefined)) return undefined;
  // Trying each byte of a run whose first has failed would take quadratic time.
  if (absorbed !== undefined) parts.unshift(`(?<!${classOf(absorbed)})`);
  return new RegExp(parts.join(""), isAnchored ? "y" : "g");
}
