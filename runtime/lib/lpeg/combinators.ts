// The ways to make a pattern, on trees. `lpeg` and `re` both build with these.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { type LuaValue, none } from "../../values/values.ts";
import { cannotFail, isNullable } from "./analysis.ts";
import { allBytes, difference, type Symbols, symbolsIn, union } from "./symbols.ts";
import { always, bareNode, type CaptureKind, checkSize, makeNode, type Node, never } from "./tree.ts";

export function oneOf(symbols: Symbols): Node {
  return makeNode("set", symbols);
}

/** The commonest patterns are made, and so analysed, only once. */
const anyByte = /* @__PURE__ */ bareNode("set", allBytes);
const singleBytes: (Node | undefined)[] = /* @__PURE__ */ Array.from({ length: 256 });

export function literal(text: string): Node {
  if (text.length !== 1) return text === "" ? always : makeNode("literal", text);
  const byte = text.charCodeAt(0);
  singleBytes[byte] ??= bareNode("set", symbolsIn(text));
  return singleBytes[byte];
}

/** That many bytes, or for a negative count the place where fewer are left. */
export function bytes(count: number): Node {
  if (count < 0) return not(bytes(-count));
  if (count === 0) return always;
  return count === 1 ? anyByte : makeNode("bytes", Math.min(count, 2 ** 30));
}

export function not(body: Node): Node {
  return makeNode("not", undefined, [body]);
}

export function and(body: Node): Node {
  return makeNode("and", undefined, [body]);
}

export function variable(name: LuaValue): Node {
  return makeNode("variable", name);
}

export function capture(kind: CaptureKind, body: Node, values: readonly LuaValue[] = none): Node {
  return makeNode("capture", { kind, values }, [body]);
}

/** Chains stay flat, so that a pattern that a loop has built is no deeper for it. */
function chain(kind: "sequence" | "choice", left: Node, right: Node): Node {
  checkSize(left.size + right.size);
  const sources = [left, right];
  if (left.kind !== kind && right.kind !== kind) return makeNode(kind, undefined, sources);
  const parts = left.kind === kind ? [...left.parts] : [left];
  if (right.kind !== kind) parts.push(right);
  else for (const part of right.parts) parts.push(part);
  return makeNode(kind, undefined, parts, sources);
}

export function sequence(left: Node, right: Node): Node {
  if (left === never || right === always) return left;
  return left === always ? right : chain("sequence", left, right);
}

export function choice(left: Node, right: Node): Node {
  if (left.kind === "set" && right.kind === "set") {
    return oneOf(union(left.operand, right.operand));
  }
  if (right === never || cannotFail(left)) return left;
  return left === never ? right : chain("choice", left, right);
}

export function without(left: Node, right: Node): Node {
  if (left.kind === "set" && right.kind === "set") {
    return oneOf(difference(left.operand, right.operand));
  }
  return sequence(not(right), left);
}

export function exactly(body: Node, count: number): Node {
  if (count < 2) return count === 0 ? always : body;
  const half = exactly(body, Math.floor(count / 2));
  return sequence(sequence(half, half), count % 2 === 1 ? body : always);
}

/** At least `count` times, or for a negative count at most that many. */
export function repeated(site: Site, body: Node, count: number): Node {
  checkSize(body.size * Math.abs(count));
  if (count < 0) {
    const node = makeNode("repeat", -count, [body]);
    node.size *= -count;
    return node;
  }
  if (isNullable(body)) fail(site, "loop body may accept empty string");
  return sequence(exactly(body, count), makeNode("repeat", Infinity, [body]));
}
