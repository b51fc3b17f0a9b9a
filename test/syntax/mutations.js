// Generates damaged Lua: a sample with a few of its tokens or bytes replaced.

import fc from "fast-check";
import { samples } from "./samples.js";

const pieces = (source) => source.match(/\w+|\s+|[^\w\s]/g) ?? [];
const vocabulary = [...new Set(samples.flatMap(pieces)), "::", "...", "..", "--", "[[", "]]", "<const>"];

const replacement = fc.oneof(
  { weight: 2, arbitrary: fc.constant("") },
  { weight: 3, arbitrary: fc.constantFrom(...vocabulary) },
  { weight: 3, arbitrary: fc.constantFrom(...vocabulary).map((piece) => ` ${piece} `) },
  { weight: 2, arbitrary: fc.constantFrom(...samples).map((sample) => `\n${sample}\n`) },
  { weight: 1, arbitrary: fc.nat(255).map((byte) => String.fromCharCode(byte)) },
);
const edit = fc.record({ position: fc.noBias(fc.nat(9999)), removed: fc.nat(2), replacement });

export function mutationsOf(sources) {
  return fc
    .tuple(fc.constantFrom(...sources), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([source, edits]) => {
      const parts = pieces(source);
      for (const { position, removed, replacement } of edits) {
        parts.splice(position % (parts.length + 1), removed, replacement);
      }
      // Real Lua takes a leading escape character for the start of bytecode.
      return ` ${parts.join("")}`;
    });
}
