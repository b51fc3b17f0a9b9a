// The instructions of the machine that matches patterns.
//
// Each is its code, an address, and the operands that are listed here. One that looks at the subject goes to its
// address when it finds something else. Address 0 holds `backtrack`, so going there is failing.

import type { Capture } from "./tree.ts";

export const codes = {
  /** Returns to the latest choice, or ends the match if there is none. */
  backtrack: 0,
  succeed: 1,
  jump: 2,

  /** A set of symbols. Consumes one. */
  set: 3,
  /** A set of symbols. Consumes nothing. */
  test: 4,
  /** A set of symbols. Consumes as many as there are. */
  span: 5,
  /** A count, and that many bytes. */
  literal: 6,
  /** A count, which is negative for a step back. */
  move: 7,
  /** The first and the last code point of a range. */
  codePoint: 8,
  /** An address for each symbol. */
  dispatch: 9,

  /** A set of symbols. Where `test` would go on, it also notes that a later failure resumes at its address. */
  choice: 10,
  /** Drops the latest choice, and jumps. */
  commit: 11,
  /** Drops the latest choice, returns to where it was made, and jumps. */
  rewind: 12,
  call: 13,
  return: 14,

  /** The number of a capture. */
  open: 15,
  close: 16,
  /** The number of a capture, and how many of the bytes before this position it covers. */
  cover: 17,
  /** Closes a match-time capture, and calls its function. */
  decide: 18,

  /** A `set` that also does the work of the `span` after it, as nearly every name, number and token has one. */
  setAndSpan: 19,
} as const;

/** `case 3 satisfies Code<"set">`: the engine makes a jump table only of literals. */
export type Code<Name extends keyof typeof codes> = (typeof codes)[Name];
export type Operation = Code<keyof typeof codes>;

export const entryAddress = 2;
/** The length of an instruction whose operand is a set. */
export const setLength = 11;

export interface Program {
  code: Int32Array;
  captures: Capture[];
}
