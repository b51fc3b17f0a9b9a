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
import { codes, type Program } from "./instructions.ts";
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
  const body = node.kind === "call" ? node.operand.body : node;
  return (body.traits & hasCall) === 0 && body.size <= largestInlined ? body : node;
}

function isTerminal({ kind }: Node): boolean {
  return kind === "set" || kind === "literal" || kind === "bytes" || kind === "codePoint";
}

/** A rule such as `p + 1 * V(self)` searches. Gives the bytes that it steps over. */
function skippedBy(rule: Rule): Symbols {
  const { kind, parts } = rule.body;
  const last = parts.at(-1);
  if (kind !== "choice" || last?.kind !== "sequence" || last.parts.length !== 2) return noSymbols;
  const [step, next] = last.parts;
  if (next.kind !== "call" || next.operand !== rule) return noSymbols;
  return parts.slice(0, -1).reduce((rest, part) => difference(rest, startOf(part).viable), singlesOf(step));
}

class Compiler {
  private readonly out = new Assembler();
  private readonly captures: Capture[] = [];
  private rules: Map<Rule, Label> | undefined;

  program(root: Node): Program {
    const { out } = this;
    out.emit(codes.backtrack);
    this.pattern(root, allSymbols);
    out.emit(codes.succeed);
    for (const [rule, label] of this.rules ?? []) {
      out.place(label);
      this.span(skippedBy(rule));
      this.pattern(rule.body, allSymbols);
      out.emit(codes.return);
    }
    return { code: out.finish(), captures: this.captures };
  }

  private pattern(whole: Node, follow: Symbols): void {
    const node = inlined(whole);
    const { kind, operand, parts } = node;
    if (kind === "sequence") this.sequence(parts, follow);
    else if (kind === "choice") this.choice(parts, follow);
    else if (kind === "repeat") this.repeat(parts[0], operand, follow);
    else if (kind === "capture") this.capture(parts[0], operand, follow);
    else if (kind === "not" || kind === "and") this.predicate(node);
    else if (kind === "call") this.call(operand);
    else if (kind === "behind") {
      this.out.emit(codes.move, failure, [-operand]);
      this.pattern(parts[0], allSymbols);
    } else this.terminal(node, failure);
  }

  /** Emits it if it is one instruction, which changes nothing unless it succeeds. */
  private terminal({ kind, operand }: Node, otherwise: Label): boolean {
    const { out } = this;
    if (kind === "set") out.emit(codes.set, otherwise, operand);
    else if (kind === "bytes") out.emit(codes.move, otherwise, [operand]);
    else if (kind === "codePoint") out.emit(codes.codePoint, otherwise, operand);
    else if (kind === "literal") {
      const operands = [operand.length];
      for (let offset = 0; offset < operand.length; offset++) operands.push(operand.charCodeAt(offset));
      out.emit(codes.literal, otherwise, operands);
    } else return false;
    return true;
  }

  private span(symbols: Symbols): void {
    if (!isEmpty(symbols)) this.out.emit(codes.span, failure, symbols);
  }

  private call(rule: Rule): void {
    this.rules ??= new Map();
    const label = this.rules.get(rule) ?? new Label();
    this.rules.set(rule, label);
    this.out.emit(codes.call, label);
  }

  private sequence(parts: readonly Node[], follow: Symbols): void {
    const follows = new Array<Symbols | undefined>(parts.length);
    for (let index = parts.length - 1; index > 0; index--) {
      // A terminal consumes something, so what follows it matters neither to it nor to what comes before.
      if (!isTerminal(parts[index - 1])) follows[index - 1] = leadOf(parts[index], follows[index] ?? follow);
    }
    for (let index = 0; index < parts.length; index++) this.pattern(parts[index], follows[index] ?? follow);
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
      out.emit(codes.jump, success);
    } else if (isSubset(intersection(viable, rivals), certain)) {
      if (node.kind === "sequence" && node.parts[0]?.kind === "set") {
        this.terminal(node.parts[0], otherwise);
        this.sequence(node.parts.slice(1), follow);
      } else {
        out.emit(codes.test, otherwise, viable);
        out.place(entry);
        this.pattern(node, follow);
      }
      out.emit(codes.jump, success);
    } else {
      out.emit(codes.choice, otherwise, viable);
      this.pattern(node, allSymbols);
      out.emit(codes.commit, success);
    }
    return entry;
  }

  private choice(parts: readonly Node[], follow: Symbols): void {
    const { out } = this;
    const rivals = new Array<Symbols>(parts.length);
    for (let index = parts.length - 1; index > 0; index--) {
      rivals[index - 1] = union(leadOf(parts[index], follow), rivals[index] ?? noSymbols);
    }
    const route = parts.length >= fewestDispatched ? out.emitTable(codes.dispatch, endSymbol + 1) : undefined;
    const done = new Label();
    let unrouted = allSymbols;
    if (parts.length === 0) out.emit(codes.backtrack);
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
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
      out.emit(codes.test, failure, certain);
      return;
    }
    const [body] = node.parts;
    const done = new Label();
    const [ifMatched, otherwise] = node.kind === "and" ? [done, failure] : [failure, done];
    out.emit(codes.choice, otherwise, startOf(body).viable);
    this.pattern(body, allSymbols);
    out.emit(codes.rewind, ifMatched);
    out.place(done);
  }

  private capture(body: Node, capture: Capture, follow: Symbols): void {
    const { out } = this;
    const number = this.captures.push(capture) - 1;
    const isMatchTime = capture.kind === "matchTime";
    const length = isMatchTime || body.traits & (hasCapture | hasCall) ? NaN : fixedLength(body);
    if (length < 2 ** 30) {
      this.pattern(body, follow);
      out.emit(codes.cover, failure, [number, length]);
    } else {
      out.emit(codes.open, failure, [number]);
      this.pattern(body, isMatchTime ? allSymbols : follow);
      out.emit(isMatchTime ? codes.decide : codes.close);
    }
  }
}

function refuseVariables(site: Site, { kind, operand, parts, traits }: Node): void {
  if ((traits & hasVariable) === 0) return;
  if (kind === "variable") fail(site, `rule '${nameText(operand)}' used outside a grammar`);
  for (const part of parts) refuseVariables(site, part);
}

export function compilePattern(site: Site, root: Node): Program {
  refuseVariables(site, root);
  return new Compiler().program(root);
}
