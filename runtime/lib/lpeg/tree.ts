// A pattern as a tree. Nodes never change, so patterns share them.

import { current } from "../../state.ts";
import type { LuaValue } from "../../values/values.ts";
import type { Symbols } from "./symbols.ts";

export type CaptureKind =
  | ("text" | "position" | "constants" | "argument" | "back")
  | ("group" | "named" | "table" | "substitution" | "fold")
  | ("template" | "nth" | "lookUp" | "function" | "accumulator" | "matchTime");

export interface Capture {
  kind: CaptureKind;
  /** The name, function, table, number or template that goes with it, or its constants. */
  values: readonly LuaValue[];
}

export interface Rule {
  name: LuaValue;
  body: Node;
}

/** The kinds of node, and what each has beside its parts. With one field for that, all nodes have one hidden class. */
interface Operands {
  set: Symbols;
  literal: string;
  /** How many. */
  bytes: number;
  codePoint: readonly [first: number, last: number];
  sequence: undefined;
  choice: undefined;
  not: undefined;
  and: undefined;
  /** How many bytes back. */
  behind: number;
  /** From none up to this many times, which may be infinite. */
  repeat: number;
  capture: Capture;
  /** Its name. A grammar turns each of its variables into a call, and is itself the call of its first rule. */
  variable: LuaValue;
  call: Rule;
}

type Kind = keyof Operands;

export type Node = { [Each in Kind]: { kind: Each; operand: Operands[Each] } }[Kind] & Common;

/** What a pattern may do, by the symbol at which it starts. */
export interface Start {
  /** It may consume something, or call a match-time function. */
  advances: Symbols;
  /** It may succeed without consuming anything. */
  passes: Symbols;
  /** Either of those. At any other symbol it fails, and leaves no trace. */
  viable: Symbols;
  /** It is sure to succeed. */
  certain: Symbols;
}

/** The bits of `Node.traits`. */
export const hasVariable = 1;
export const hasCall = 2;
export const hasCapture = 4;
export const hasMatchTime = 8;

/** How many Lua values a pattern holds. LPeg counts once those that both operands have from one pattern. */
interface Holding {
  count: number;
}

interface Common {
  parts: readonly Node[];
  /** What is in it, not counting the rules that it calls. */
  traits: number;
  /** The number of its nodes if none were shared, which is what compiling it costs. */
  size: number;
  holding: Holding;
  // What analysis.ts has found out.
  isNullable: boolean | undefined;
  cannotFail: boolean | undefined;
  fixedLength: number | undefined;
  start: Start | undefined;
  singles: Symbols | undefined;
}

const noParts: readonly Node[] = [];
const holdsNothing: Holding = { count: 0 };
const largestSize = 2 ** 24;

function joinHoldings(left: Holding, right: Holding): Holding {
  if (left.count === 0) return right;
  return right.count === 0 || right === left ? left : { count: left.count + right.count };
}

function addOwnTraits(node: Node): void {
  const { kind, operand } = node;
  if (kind === "literal") node.size = operand.length;
  else if (kind === "variable") node.traits |= hasVariable;
  else if (kind === "call") node.traits |= hasCall;
  else if (kind === "capture") {
    node.traits |= hasCapture | (operand.kind === "matchTime" ? hasMatchTime : 0);
    if (operand.values.length > 0) node.holding = { count: node.holding.count + operand.values.length };
  }
}

export function checkSize(size: number): void {
  if (size > largestSize) throw new RangeError("pattern too large");
}

/** By itself it is right only for a node that has no traits, and that no budget is charged for. */
export function bareNode<Each extends Kind>(kind: Each, operand: Operands[Each], parts = noParts): Node {
  return {
    kind,
    operand,
    parts,
    traits: 0,
    size: 1,
    holding: holdsNothing,
    isNullable: undefined,
    cannotFail: undefined,
    fixedLength: undefined,
    start: undefined,
    singles: undefined,
  } as Node;
}

/** `sources` are the patterns that it was made from, where its parts are those of theirs. */
export function makeNode<Each extends Kind>(
  kind: Each,
  operand: Operands[Each],
  parts = noParts,
  sources = parts,
): Node {
  const node = bareNode(kind, operand, parts);
  for (let index = 0; index < sources.length; index++) {
    const source = sources[index];
    node.traits |= source.traits;
    node.size += source.size;
    node.holding = joinHoldings(node.holding, source.holding);
  }
  addOwnTraits(node);
  checkSize(node.size);
  const { budget } = current.state;
  budget?.spend(1 + (parts.length >> 6));
  budget?.allocate(120 + 8 * parts.length);
  return node;
}

export const always: Node = /* @__PURE__ */ bareNode("sequence", undefined);
export const never: Node = /* @__PURE__ */ bareNode("choice", undefined);
