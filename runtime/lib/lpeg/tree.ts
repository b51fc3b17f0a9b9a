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

type Shape =
  | { kind: "set"; symbols: Symbols }
  | { kind: "literal"; text: string }
  | { kind: "bytes"; count: number }
  | { kind: "codePoint"; first: number; last: number }
  | { kind: "sequence" | "choice" | "not" | "and" }
  | { kind: "behind"; count: number }
  /** From none up to `most` times, which may be infinite. */
  | { kind: "repeat"; most: number }
  | { kind: "capture"; capture: Capture }
  /** A grammar turns each of its variables into a call, and is itself the call of its first rule. */
  | { kind: "variable"; name: LuaValue }
  | { kind: "call"; rule: Rule };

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

export interface Node {
  shape: Shape;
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

const holdsNothing: Holding = { count: 0 };
const largestSize = 2 ** 24;

function joinHoldings(left: Holding, right: Holding): Holding {
  if (left.count === 0) return right;
  return right.count === 0 || right === left ? left : { count: left.count + right.count };
}

function ownTraits(shape: Shape): number {
  if (shape.kind === "capture") return hasCapture | (shape.capture.kind === "matchTime" ? hasMatchTime : 0);
  return shape.kind === "variable" ? hasVariable : shape.kind === "call" ? hasCall : 0;
}

export function checkSize(size: number): void {
  if (size > largestSize) throw new RangeError("pattern too large");
}

function bareNode(shape: Shape, parts: readonly Node[]): Node {
  return {
    shape,
    parts,
    traits: 0,
    size: 1,
    holding: holdsNothing,
    isNullable: undefined,
    cannotFail: undefined,
    fixedLength: undefined,
    start: undefined,
    singles: undefined,
  };
}

/** `operands` are the patterns that it was made from, where its parts are those of theirs. */
export function makeNode(shape: Shape, parts: readonly Node[] = [], operands = parts): Node {
  const node = bareNode(shape, parts);
  node.traits = ownTraits(shape);
  if (shape.kind === "literal") node.size = shape.text.length;
  for (const operand of operands) {
    node.traits |= operand.traits;
    node.size += operand.size;
    node.holding = joinHoldings(node.holding, operand.holding);
  }
  if (shape.kind === "capture" && shape.capture.values.length > 0) {
    node.holding = { count: node.holding.count + shape.capture.values.length };
  }
  checkSize(node.size);
  const { budget } = current.state;
  budget?.spend(1 + (parts.length >> 6));
  budget?.allocate(160 + 8 * parts.length);
  return node;
}

export const always: Node = /* @__PURE__ */ bareNode({ kind: "sequence" }, []);
export const never: Node = /* @__PURE__ */ bareNode({ kind: "choice" }, []);
