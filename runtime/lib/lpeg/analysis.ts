// What can be told of a pattern without a subject. Only `fixedLength` and `reaches` follow a call that comes after
// something has been consumed, so the others end on any grammar that is not left recursive.

import { current } from "../../state.ts";
import { encode, encodedLength } from "../utf8/encoding.ts";
import {
  allBytes,
  allSymbols,
  difference,
  intersection,
  isEmpty,
  noSymbols,
  type Symbols,
  symbolsBetween,
  symbolsIn,
  union,
} from "./symbols.ts";
import { hasCall, hasMatchTime, type Node, type Start } from "./tree.ts";

/** Whether it may succeed without consuming anything. A variable is taken not to. */
export function isNullable(node: Node): boolean {
  node.isNullable ??= findNullable(node);
  return node.isNullable;
}

function findNullable({ kind, operand, parts }: Node): boolean {
  switch (kind) {
    case "sequence":
    case "capture":
      return parts.every(isNullable);
    case "choice":
      return parts.some(isNullable);
    case "call":
      return isNullable(operand.body);
    default:
      return parts.length > 0;
  }
}

export function cannotFail(node: Node): boolean {
  node.cannotFail ??= findCannotFail(node);
  return node.cannotFail;
}

function findCannotFail({ kind, operand, parts }: Node): boolean {
  switch (kind) {
    case "sequence":
    case "and":
      return parts.every(cannotFail);
    case "capture":
      return operand.kind !== "matchTime" && cannotFail(parts[0]);
    case "choice":
      return parts.some(cannotFail);
    case "call":
      return cannotFail(operand.body);
    default:
      return kind === "repeat";
  }
}

/** How many bytes every match takes, or NaN. */
export function fixedLength(node: Node): number {
  if (node.fixedLength === undefined) {
    // This is the answer for a rule that leads back to itself.
    node.fixedLength = NaN;
    node.fixedLength = findFixedLength(node);
  }
  return node.fixedLength;
}

function sameLength(lengths: number[]): number {
  return lengths.every((length) => length === lengths[0]) ? (lengths[0] ?? 0) : NaN;
}

function findFixedLength({ kind, operand, parts }: Node): number {
  switch (kind) {
    case "set":
      return 1;
    case "literal":
      return operand.length;
    case "bytes":
      return operand;
    case "codePoint":
      return sameLength(operand.map(encodedLength));
    case "sequence":
      return parts.reduce((sum, part) => sum + fixedLength(part), 0);
    case "choice":
      return sameLength(parts.map(fixedLength));
    case "repeat":
      return operand < Infinity ? sameLength([0, fixedLength(parts[0])]) : NaN;
    case "capture":
      return operand.kind === "matchTime" ? NaN : fixedLength(parts[0]);
    case "call":
      return fixedLength(operand.body);
    default:
      return kind === "variable" ? NaN : 0;
  }
}

/** Whether it has a trait, itself or through the rules that it calls. */
export function reaches(root: Node, trait: number): boolean {
  if ((root.traits & hasCall) === 0) return (root.traits & trait) !== 0;
  const pending = new Set([root]);
  for (const { kind, operand, parts, traits } of pending) {
    if (traits & trait) return true;
    current.state.budget?.spend(1);
    if (kind === "call") pending.add(operand.body);
    else if (traits & hasCall) for (const part of parts) pending.add(part);
  }
  return false;
}

function start(advances: Symbols, passes: Symbols, certain: Symbols): Start {
  return { advances, passes, viable: union(advances, passes), certain };
}

export function startOf(node: Node): Start {
  node.start ??= findStart(node);
  return node.start;
}

function sequenceStart(parts: readonly Node[]): Start {
  let advances = noSymbols;
  let passes = allSymbols;
  let certain = allSymbols;
  for (const part of parts) {
    const next = isEmpty(passes) ? undefined : startOf(part);
    if (next && isEmpty(advances)) certain = intersection(certain, next.certain);
    else if (!cannotFail(part)) certain = noSymbols;
    if (next === undefined) continue;
    advances = union(advances, intersection(passes, next.advances));
    passes = intersection(passes, next.passes);
  }
  return start(advances, passes, certain);
}

function choiceStart(parts: readonly Node[]): Start {
  let advances = noSymbols;
  let passes = noSymbols;
  let certain = noSymbols;
  for (const part of parts) {
    const next = startOf(part);
    advances = union(advances, next.advances);
    passes = union(passes, next.passes);
    certain = union(certain, next.certain);
  }
  return start(advances, passes, certain);
}

function predicateStart(body: Node, isNegated: boolean): Start {
  const { viable, certain } = startOf(body);
  const advances = reaches(body, hasMatchTime) ? viable : noSymbols;
  if (!isNegated) return start(advances, viable, certain);
  return start(advances, difference(allSymbols, certain), difference(allSymbols, viable));
}

function findStart({ kind, operand, parts }: Node): Start {
  switch (kind) {
    case "set":
      return start(operand, noSymbols, operand);
    case "literal":
      return start(symbolsIn(operand[0]), noSymbols, noSymbols);
    case "codePoint": {
      const leads = operand.map((point) => encode(point)[0]);
      return start(symbolsBetween(leads.join("")), noSymbols, noSymbols);
    }
    case "sequence":
      return sequenceStart(parts);
    case "choice":
      return choiceStart(parts);
    case "not":
    case "and":
      return predicateStart(parts[0], kind === "not");
    case "behind":
      return start(noSymbols, allSymbols, noSymbols);
    case "repeat": {
      const body = startOf(parts[0]);
      return start(body.advances, union(body.passes, difference(allSymbols, body.certain)), allSymbols);
    }
    case "capture": {
      const body = startOf(parts[0]);
      return operand.kind === "matchTime" ? start(body.viable, body.passes, noSymbols) : body;
    }
    case "call":
      return startOf(operand.body);
    default:
      return start(allBytes, noSymbols, noSymbols);
  }
}

/** The symbols at which a pattern, and then what follows it, may do anything but fail without a trace. */
export function leadOf(node: Node, follow: Symbols): Symbols {
  const { advances, passes } = startOf(node);
  return union(advances, intersection(passes, follow));
}

/** The bytes at which it is sure to consume that one byte, and to do nothing else. */
export function singlesOf(node: Node): Symbols {
  node.singles ??= findSingles(node);
  return node.singles;
}

function findSingles({ kind, operand, parts }: Node): Symbols {
  if (kind === "set") return operand;
  if (kind === "call") return singlesOf(operand.body);
  let singles = noSymbols;
  let open = allBytes;
  if (kind === "choice") {
    for (const part of parts) {
      singles = union(singles, intersection(singlesOf(part), open));
      open = difference(open, startOf(part).viable);
    }
  } else if (kind === "sequence" && parts.length > 0) {
    for (const part of parts.slice(0, -1)) {
      if (part.kind !== "not" && part.kind !== "and") return noSymbols;
      open = intersection(open, difference(startOf(part).certain, startOf(part).advances));
    }
    singles = intersection(singlesOf(parts[parts.length - 1]), open);
  }
  return singles;
}
