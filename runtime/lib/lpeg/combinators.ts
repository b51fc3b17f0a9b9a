// The ways to make a pattern, on trees. `lpeg` and `re` both build with these.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import type { LuaValue } from "../../values/values.ts";
import { cannotFail, isNullable } from "./analysis.ts";
import { allBytes, difference, type Symbols, symbolsIn, union } from "./symbols.ts";
import { always, type CaptureKind, checkSize, makeNode, type Node, never } from "./tree.ts";

export function oneOf(symbols: Symbols): Node {
  return makeNode({ kind: "set", symbols });
}

export function literal(text: string): Node {
  if (text === "") return always;
  return text.length === 1 ? oneOf(symbolsIn(text)) : makeNode({ kind: "literal", text });
}

/** That many bytes, or for a negative count the place where fewer are left. */
export function bytes(count: number): Node {
  if (count < 0) return not(bytes(-count));
  if (count === 0) return always;
  return count === 1 ? oneOf(allBytes) : makeNode({ kind: "bytes", count: Math.min(count, 2 ** 30) });
}

export function not(body: Node): Node {
  return makeNode({ kind: "not" }, [body]);
}

export function and(body: Node): Node {
  return makeNode({ kind: "and" }, [body]);
}

export function variable(name: LuaValue): Node {
  return makeNode({ kind: "variable", name });
}

export function capture(kind: CaptureKind, body: Node, values: readonly LuaValue[] = []): Node {
  return makeNode({ kind: "capture", capture: { kind, values } }, [body]);
}

/** Chains stay flat, so that a pattern that a loop has built is no deeper for it. */
function partsAs(kind: "sequence" | "choice", node: Node): readonly Node[] {
  return node.shape.kind === kind ? node.parts : [node];
}

function chain(kind: "sequence" | "choice", left: Node, right: Node): Node {
  checkSize(left.size + right.size);
  return makeNode({ kind }, [...partsAs(kind, left), ...partsAs(kind, right)], [left, right]);
}

export function sequence(left: Node, right: Node): Node {
  if (left === never || right === always) return left;
  return left === always ? right : chain("sequence", left, right);
}

export function choice(left: Node, right: Node): Node {
  if (left.shape.kind === "set" && right.shape.kind === "set") {
    return oneOf(union(left.shape.symbols, right.shape.symbols));
  }
  if (right === never || cannotFail(left)) return left;
  return left === never ? right : chain("choice", left, right);
}

export function without(left: Node, right: Node): Node {
  if (left.shape.kind === "set" && right.shape.kind === "set") {
    return oneOf(difference(left.shape.symbols, right.shape.symbols));
  }
  return sequence(not(right), left);
}

export function exactly(body: Node, count: number): Node {
  if (count === 0) return always;
  const half = exactly(body, Math.floor(count / 2));
  return sequence(sequence(half, half), count % 2 === 1 ? body : always);
}

/** At least `count` times, or for a negative count at most that many. */
export function repeated(site: Site, body: Node, count: number): Node {
  checkSize(body.size * Math.abs(count));
  if (count < 0) {
    const node = makeNode({ kind: "repeat", most: -count }, [body]);
    node.size *= -count;
    return node;
  }
  if (isNullable(body)) fail(site, "loop body may accept empty string");
  return sequence(exactly(body, count), makeNode({ kind: "repeat", most: Infinity }, [body]));
}
