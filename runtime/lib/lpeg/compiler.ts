// Compiles a pattern's tree to a program. `a + b` is in general
//
//     choice L1, (the symbols at which a is viable); a; commit L2; L1: b; L2:
//
// but most choices can be made from the next symbol alone, and then leave nothing to return to. That takes knowing
// the *follow* of a pattern: the symbols at which what comes after it is viable, up to the next `commit`.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { fixedLength, leadOf, singlesOf, startOf } from "./analysis.ts";
import { Assembler, failure, Label } from "./assembler.ts";
import { nameText } from "./grammar.ts";
import type { Program } from "./instructions.ts";
import {
  allSymbols,
  difference,
  endSymbol,
  intersection,
  isEmpty,
  isSubset,
  membersOf,
  noSymbols,
  type Symbols,
  union,
} from "./symbols.ts";
import { type Capture, hasCall, hasCapture, hasVariable, type Node, type Rule } from "./tree.ts";

const largestInlined = 24;
/** With fewer alternatives than this, testing each in turn is as fast as a table. */
const fewestDispatched = 3;

/** The body of a small rule that calls no other, in place of the call. */
function inlined(node: Node): Node {
  const body = node.shape.kind === "call" ? node.shape.rule.body : node;
  return (body.traits & hasCall) === 0 && body.size <= largestInlined ? body : node;
}

/** A rule such as `p + 1 * V(self)` searches. Gives the bytes that it steps over. */
function skippedBy(rule: Rule): Symbols {
  const { shape, parts } = rule.body;
  const last = parts.at(-1);
  if (shape.kind !== "choice" || last?.shape.kind !== "sequence" || last.parts.length !== 2) return noSymbols;
  const [step, { shape: next }] = last.parts;
  if (next.kind !== "call" || next.rule !== rule) return noSymbols;
  return parts.slice(0, -1).reduce((rest, part) => difference(rest, startOf(part).viable), singlesOf(step));
}

class Compiler {
  private readonly out = new Assembler();
  private readonly captures: Capture[] = [];
  private readonly rules = new Map<Rule, Label>();

  program(root: Node): Program {
    const { out } = this;
    out.emit("backtrack");
    this.pattern(root, allSymbols);
    out.emit("succeed");
    for (const [rule, label] of this.rules) {
      out.place(label);
      this.span(skippedBy(rule));
      this.pattern(rule.body, allSymbols);
      out.emit("return");
    }
    return { code: out.finish(), captures: this.captures };
  }

  private pattern(whole: Node, follow: Symbols): void {
    const node = inlined(whole);
    const { shape, parts } = node;
    if (shape.kind === "sequence") this.sequence(parts, follow);
    else if (shape.kind === "choice") this.choice(parts, follow);
    else if (shape.kind === "repeat") this.repeat(parts[0], shape.most, follow);
    else if (shape.kind === "capture") this.capture(parts[0], shape.capture, follow);
    else if (shape.kind === "not" || shape.kind === "and") this.predicate(node);
    else if (shape.kind === "call") this.call(shape.rule);
    else if (shape.kind === "behind") {
      this.out.emit("move", failure, [-shape.count]);
      this.pattern(parts[0], allSymbols);
    } else this.terminal(node, failure);
  }

  /** Emits it if it is one instruction, which changes nothing unless it succeeds. */
  private terminal({ shape }: Node, otherwise: Label): boolean {
    const { out } = this;
    if (shape.kind === "set") out.emit("set", otherwise, shape.symbols);
    else if (shape.kind === "bytes") out.emit("move", otherwise, [shape.count]);
    else if (shape.kind === "codePoint") out.emit("codePoint", otherwise, [shape.first, shape.last]);
    else if (shape.kind === "literal") {
      const operands = [shape.text.length];
      for (let offset = 0; offset < shape.text.length; offset++) operands.push(shape.text.charCodeAt(offset));
      out.emit("literal", otherwise, operands);
    } else return false;
    return true;
  }

  private span(symbols: Symbols): void {
    if (!isEmpty(symbols)) this.out.emit("span", failure, symbols);
  }

  private call(rule: Rule): void {
    const label = this.rules.get(rule) ?? new Label();
    this.rules.set(rule, label);
    this.out.emit("call", label);
  }

  private sequence(parts: readonly Node[], follow: Symbols): void {
    const follows = parts.map(() => follow);
    for (let index = parts.length - 1; index > 0; index--) {
      follows[index - 1] = leadOf(parts[index], follows[index]);
    }
    for (let index = 0; index < parts.length; index++) this.pattern(parts[index], follows[index]);
  }

  /**
   * Goes to `success` after a match, and to `otherwise` for what is viable at `rivals`.
   * Gives the place to start from when the next symbol is known to suit it.
   */
  private attempt(whole: Node, follow: Symbols, rivals: Symbols, success: Label, otherwise: Label): Label {
    const { out } = this;
    const node = inlined(whole);
    const { viable, certain } = startOf(node);
    const entry = out.place();
    if (this.terminal(node, otherwise)) {
      out.emit("jump", success);
    } else if (isSubset(intersection(viable, rivals), certain)) {
      if (node.shape.kind === "sequence" && node.parts[0]?.shape.kind === "set") {
        this.terminal(node.parts[0], otherwise);
        this.sequence(node.parts.slice(1), follow);
      } else {
        out.emit("test", otherwise, viable);
        out.place(entry);
        this.pattern(node, follow);
      }
      out.emit("jump", success);
    } else {
      out.emit("choice", otherwise, viable);
      this.pattern(node, allSymbols);
      out.emit("commit", success);
    }
    return entry;
  }

  private choice(parts: readonly Node[], follow: Symbols): void {
    const { out } = this;
    const rivals = parts.map(() => noSymbols);
    for (let index = parts.length - 1; index > 0; index--) {
      rivals[index - 1] = union(leadOf(parts[index], follow), rivals[index]);
    }
    const route = parts.length >= fewestDispatched ? out.emitTable("dispatch", endSymbol + 1) : undefined;
    const done = new Label();
    let unrouted = allSymbols;
    if (parts.length === 0) out.emit("backtrack");
    for (const [index, part] of parts.entries()) {
      const next = new Label();
      let entry = out.place();
      if (index === parts.length - 1) this.pattern(part, follow);
      else entry = this.attempt(part, follow, rivals[index], done, next);
      out.place(next);
      if (route === undefined) continue;
      const { viable } = startOf(part);
      for (const symbol of membersOf(intersection(viable, unrouted))) route(symbol, entry);
      unrouted = difference(unrouted, viable);
    }
    out.place(done);
  }

  private repeat(body: Node, most: number, follow: Symbols): void {
    const { out } = this;
    const { viable } = startOf(body);
    const inner = most === 1 ? follow : union(viable, follow);
    const done = new Label();
    if (most === Infinity) {
      const again = out.place();
      const singles = singlesOf(body);
      this.span(singles);
      if (!isSubset(viable, singles)) this.attempt(body, inner, follow, again, done);
    } else {
      for (let count = 0; count < most; count++) {
        const next = new Label();
        this.attempt(body, inner, follow, next, done);
        out.place(next);
      }
    }
    out.place(done);
  }

  private predicate(node: Node): void {
    const { out } = this;
    const { advances, passes, certain } = startOf(node);
    if (isEmpty(advances) && isSubset(passes, certain)) {
      out.emit("test", failure, certain);
      return;
    }
    const [body] = node.parts;
    const done = new Label();
    const [ifMatched, otherwise] = node.shape.kind === "and" ? [done, failure] : [failure, done];
    out.emit("choice", otherwise, startOf(body).viable);
    this.pattern(body, allSymbols);
    out.emit("rewind", ifMatched);
    out.place(done);
  }

  private capture(body: Node, capture: Capture, follow: Symbols): void {
    const { out } = this;
    const number = this.captures.push(capture) - 1;
    const isMatchTime = capture.kind === "matchTime";
    const length = isMatchTime || body.traits & (hasCapture | hasCall) ? NaN : fixedLength(body);
    if (length < 2 ** 30) {
      this.pattern(body, follow);
      out.emit("cover", failure, [number, length]);
    } else {
      out.emit("open", failure, [number]);
      this.pattern(body, isMatchTime ? allSymbols : follow);
      out.emit(isMatchTime ? "decide" : "close");
    }
  }
}

export function compilePattern(site: Site, root: Node): Program {
  for (
    let node: Node | undefined = root;
    node;
    node = node.parts.find(({ traits }) => traits & hasVariable)
  ) {
    if (node.shape.kind === "variable")
      fail(site, `rule '${nameText(node.shape.name)}' used outside a grammar`);
  }
  return new Compiler().program(root);
}
