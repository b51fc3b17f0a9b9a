// Numbers the copies of a long string, so that each can be given an address of its own.

import { isSameString } from "../engine/string-identity.ts";
import { current } from "../state.ts";

interface Copy {
  text: string;
  number: number;
}

/** A string cannot be held weakly, so only this many are remembered, and this many bytes beside the last two. */
const mostCopies = 256;
const mostBytes = 2 ** 24;

/** The one that was last asked about comes first. */
const copies = (): { recent: Copy[] } => ({ recent: [] });

/** The first copy is number 0, so a string that has no other keeps its number even when it is forgotten. */
export function copyNumber(text: string): number {
  const known = current.state.part(copies);
  const equals = known.recent.filter((copy) => copy.text === text);
  const copy = equals.find((equal) => isSameString(equal.text, text)) ?? {
    text,
    number: Math.max(-1, ...equals.map(({ number }) => number)) + 1,
  };
  let bytes = 0;
  known.recent = [copy, ...known.recent.filter((other) => other !== copy)].filter((kept, index) => {
    if (index >= 2) bytes += kept.text.length;
    return index < mostCopies && bytes <= mostBytes;
  });
  return copy.number;
}
