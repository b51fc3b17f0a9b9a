// The sets of bytes that the single-character items of a pattern stand for.

import { current } from "../../../state.ts";
import { CompilationCache } from "../compilation-cache.ts";

/** Holds 1 at the index of each member. */
export type ByteSet = Uint8Array;

/** Each class as pairs of a first and a last byte, in the C locale. */
const classRanges: Record<string, string | undefined> = {
  a: "AZaz",
  c: "\0\x1f\x7f\x7f",
  d: "09",
  g: "!~",
  l: "az",
  p: "!/:@[`{~",
  s: "\t\r  ",
  u: "AZ",
  w: "09AZaz",
  x: "09AFaf",
  z: "\0\0",
};

function addRange(set: ByteSet, first: string, last: string): void {
  set.fill(1, first.charCodeAt(0), last.charCodeAt(0) + 1);
}

function complement(set: ByteSet): ByteSet {
  return set.map((member) => 1 - member);
}

/** What follows a `%`: the letter of a class, a capital for its complement, or any other byte for itself. */
function escapedSet(letter: string): ByteSet {
  const set = new Uint8Array(256);
  const name = letter.toLowerCase();
  const ranges = name === "g" && current.state.version === "5.1" ? undefined : classRanges[name];
  if (ranges === undefined) addRange(set, letter, letter);
  else for (let index = 0; index < ranges.length; index += 2) addRange(set, ranges[index], ranges[index + 1]);
  return ranges === undefined || name === letter ? set : complement(set);
}

function bracketedSet(text: string): ByteSet {
  const set = new Uint8Array(256);
  const isNegated = text[1] === "^";
  const end = text.length - 1;
  for (let index = isNegated ? 2 : 1; index < end; index++) {
    const first = text[index];
    if (first === "%") {
      const members = classes.get(`%${text[++index]}`);
      for (let code = 0; code < 256; code++) set[code] |= members[code];
    } else {
      if (text[index + 1] === "-" && index + 2 < end) index += 2;
      addRange(set, first, text[index]);
    }
  }
  return isNegated ? complement(set) : set;
}

const classes: CompilationCache<ByteSet> = /* @__PURE__ */ new CompilationCache((text) =>
  text[0] === "[" ? bracketedSet(text) : escapedSet(text[1]),
);
export const anyByte: ByteSet = /* @__PURE__ */ new Uint8Array(256).fill(1);
/** By their codes. A pattern that is built from data consists mostly of these. */
const singleBytes = /* @__PURE__ */ new Array<ByteSet | undefined>(256);

/** Takes the text of an item, such as `x`, `.`, `%d` or `[^,]`. */
export function byteSetOf(text: string): ByteSet {
  if (text.length > 1) return classes.get(text);
  if (text === ".") return anyByte;
  const code = text.charCodeAt(0);
  singleBytes[code] ??= new Uint8Array(256).fill(1, code, code + 1);
  return singleBytes[code];
}
