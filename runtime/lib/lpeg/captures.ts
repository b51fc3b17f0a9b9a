// Turns the log of a match into the values of its captures.
//
// The log has two words for the start of each capture, its number and its position, and two for its end.

import { callable } from "../../calls/calls.ts";
import { nativeSite, type Site } from "../../calls/sites.ts";
import { substring } from "../../engine/substrings.ts";
import { fail } from "../../errors/errors.ts";
import { toNumber } from "../../operators/arithmetic.ts";
import { current } from "../../state.ts";
import { index, setChecked } from "../../tables/indexing.ts";
import { normalizeKey, rawSet } from "../../tables/raw-access.ts";
import { Table } from "../../tables/table.ts";
import { toDouble } from "../../values/numbers.ts";
import { first, isList, type LuaValue, none, type Results } from "../../values/values.ts";
import { nameText } from "./grammar.ts";
import { fillTemplate, type LogReader, substitute } from "./replacements.ts";
import type { Capture } from "./tree.ts";

/** In place of a capture's number: the end of one. Below it are the numbers of what match-time functions gave. */
export const closeMark = -1;

const deepestNesting = 200;

/** Where the answer of a match-time function says to go on, or -1. */
function chosenPosition(site: Site, answer: LuaValue, position: number, length: number): number {
  if (answer === true) return position;
  if (answer === undefined || answer === false) return -1;
  const number = toDouble(toNumber(answer) ?? 0);
  const chosen = (current.state.hasIntegers ? number : Math.trunc(number)) - 1;
  if (chosen >= position && chosen <= length && Number.isInteger(chosen)) return chosen | 0;
  return fail(site, "invalid position returned by match-time capture");
}

export class Evaluation implements LogReader {
  readonly site: Site;
  readonly subject: string;
  private readonly captures: readonly Capture[];
  private readonly extras: readonly LuaValue[];
  /** What match-time functions gave, with the places in the log that refer to each. */
  private readonly decided: { place: number; capture: Capture }[] = [];
  log: Int32Array;
  place = 0;
  private depth = 0;
  /** A stack. Setting an array's length is slow, so what lies above `top` stays there. */
  private values: LuaValue[] = [];
  private top = 0;

  constructor(
    site: Site,
    subject: string,
    captures: Capture[],
    extras: readonly LuaValue[],
    log: Int32Array,
  ) {
    this.site = site;
    this.subject = subject;
    this.captures = captures;
    this.extras = extras;
    this.log = log;
  }

  /** The values of the whole log, or `fallback` if it has none. */
  all(log: Int32Array, height: number, fallback: LuaValue): Results {
    this.log = log;
    this.place = 0;
    while (this.place < height) this.pushCapture();
    const { values, top } = this;
    if (top <= 1) return top === 0 ? fallback : values[0];
    return top === values.length ? values : values.slice(0, top);
  }

  /**
   * Calls the function of the match-time capture that is logged from `place` to `height`, and gives the position
   * that it chooses. Any values that it adds take the capture's place in the log.
   */
  decide(log: Int32Array, place: number, height: number): number {
    const position = log[height + 1];
    this.log = log;
    this.place = place;
    this.dropDecided(height);
    this.push(this.subject);
    this.push(position + 1);
    this.pushInner(false);
    this.dropDecided(place);
    const results = this.call(this.captures[log[place]].values[0], 0);
    this.values = [];
    const chosen = chosenPosition(this.site, first(results), position, this.subject.length);
    if (chosen < 0 || !isList(results) || results.length < 2) return chosen;
    if (results.length >= 2 ** 15) fail(this.site, "too many results in match-time capture");
    current.state.budget?.allocate(96 + 8 * results.length);
    log[place] =
      closeMark - this.decided.push({ place, capture: { kind: "constants", values: results.slice(1) } });
    log[place + 2] = closeMark;
    log[place + 3] = chosen;
    return chosen;
  }

  /** Lets the values go that the log no longer refers to below a height, so that they can be collected. */
  private dropDecided(height: number): void {
    const { decided, log } = this;
    while (decided.length > 0) {
      const { place } = decided[decided.length - 1];
      if (place < height && log[place] === closeMark - decided.length) return;
      decided.pop();
    }
  }

  private push(value: LuaValue): void {
    this.values[this.top++] = value;
  }

  captureAt(place: number): Capture {
    const number = this.log[place];
    return number >= 0 ? this.captures[number] : this.decided[closeMark - 1 - number].capture;
  }

  isAtClose(): boolean {
    return this.log[this.place] === closeMark;
  }

  /** Steps over the end of a capture, and gives its position. */
  close(): number {
    this.place += 2;
    return this.log[this.place - 1];
  }

  skipCapture(): void {
    const { log, place } = this;
    let next = place + 2;
    for (let open = 1; open > 0; next += 2) open += log[next] === closeMark ? -1 : 1;
    current.state.budget?.spend((next - place) >> 4);
    this.place = next;
  }

  text(start: number, end: number): string {
    return substring(this.subject, start, end);
  }

  /** Pushes the values of the captures inside one. The whole match goes first if asked for, or if there are none. */
  private pushInner(withWhole: boolean): void {
    const base = this.top;
    const start = this.log[this.place + 1];
    this.place += 2;
    if (withWhole) this.push(undefined);
    while (!this.isAtClose()) this.pushCapture();
    const end = this.close();
    if (withWhole) this.values[base] = this.text(start, end);
    else if (this.top === base) this.push(this.text(start, end));
  }

  private firstInner(): LuaValue {
    const base = this.top;
    this.pushInner(false);
    this.top = base;
    return this.values[base];
  }

  /** Calls a function with the values from `base` up, and takes them off the stack. */
  private call(handler: LuaValue, base: number): Results {
    const { values, top } = this;
    const callee = callable(handler);
    this.top = base;
    if (top === base + 1) return callee(nativeSite, values[base]);
    if (top === base + 2) return callee(nativeSite, values[base], values[base + 1]);
    if (top === base + 3) return callee(nativeSite, values[base], values[base + 1], values[base + 2]);
    return callee(nativeSite, ...values.slice(base, top));
  }

  private pushAll(values: readonly LuaValue[]): void {
    current.state.budget?.allocate(8 * values.length);
    for (let offset = 0; offset < values.length; offset++) this.push(values[offset]);
  }

  private pushCapture(): void {
    if (this.depth++ > deepestNesting) fail(this.site, "subcapture nesting too deep");
    const { budget } = current.state;
    // A back capture evaluates its group again, so this can cost far more than the match did.
    budget?.spend(1);
    budget?.allocate(32);
    const { kind, values } = this.captureAt(this.place);
    const operand = values.length > 0 ? values[0] : undefined;
    const base = this.top;
    switch (kind) {
      case "text":
      case "group":
        this.pushInner(kind === "text");
        break;
      case "table":
        this.push(this.table());
        break;
      case "position":
        this.push(this.log[this.place + 1] + 1);
        this.place += 4;
        break;
      case "constants":
        this.pushAll(values);
        this.place += 4;
        break;
      case "function": {
        this.pushInner(false);
        const results = this.call(operand, base);
        if (isList(results)) this.pushAll(results);
        else this.push(results);
        break;
      }
      case "substitution":
        this.push(substitute(this));
        break;
      case "template":
        this.push(fillTemplate(this, operand as string));
        break;
      case "lookUp": {
        const value = index(nativeSite, operand, this.firstInner());
        if (value !== undefined) this.push(value);
        break;
      }
      case "nth":
        this.pushNth(operand as number);
        break;
      case "argument":
        if ((operand as number) > this.extras.length)
          fail(this.site, `reference to absent extra argument #${operand}`);
        this.push(this.extras[(operand as number) - 1]);
        this.place += 4;
        break;
      case "back":
        this.pushGroupNamed(operand);
        break;
      case "fold":
        this.fold(operand);
        break;
      case "accumulator":
        this.accumulate(operand);
        break;
      default:
        this.skipCapture();
    }
    this.depth--;
  }

  private table(): Table {
    const table = new Table();
    const base = this.top;
    this.place += 2;
    while (!this.isAtClose()) {
      const { kind, values } = this.captureAt(this.place);
      if (kind === "named") setChecked(nativeSite, table, values[0], this.firstInner());
      else this.pushCapture();
    }
    this.close();
    for (let offset = base; offset < this.top; offset++)
      rawSet(table, offset - base + 1, this.values[offset]);
    this.top = base;
    return table;
  }

  private pushNth(number: number): void {
    if (number === 0) {
      this.skipCapture();
      return;
    }
    const base = this.top;
    this.pushInner(false);
    if (this.top - base < number) fail(this.site, `no capture '${number}'`);
    this.top = base;
    this.push(this.values[base + number - 1]);
  }

  /** Looks backwards, over each finished capture as a whole, and out of those that are still open. */
  private pushGroupNamed(name: LuaValue): void {
    const { log, place } = this;
    let closed = 0;
    for (let at = place - 2; at >= 0; at -= 2) {
      if (log[at] === closeMark) closed++;
      else if (closed > 0 && --closed === 0) {
        const { kind, values } = this.captureAt(at);
        if (kind !== "named" || normalizeKey(values[0]) !== normalizeKey(name)) continue;
        current.state.budget?.spend((place - at) >> 4);
        this.place = at;
        this.pushInner(false);
        this.place = place + 4;
        return;
      }
    }
    fail(this.site, `back reference '${nameText(name)}' not found`);
  }

  private fold(handler: LuaValue): void {
    const base = this.top;
    this.place += 2;
    if (!this.isAtClose()) this.pushCapture();
    if (this.top === base) fail(this.site, "no initial value for fold capture");
    this.top = base + 1;
    while (!this.isAtClose()) {
      this.pushCapture();
      this.push(first(this.call(handler, base)));
    }
    this.close();
  }

  private accumulate(handler: LuaValue): void {
    const base = this.top - 1;
    if (base < 0) fail(this.site, "no previous value for accumulator capture");
    this.pushInner(false);
    this.push(first(this.call(handler, base)));
  }

  /** Evaluates the next capture. Gives its first value in an array, which is empty if it has none. */
  firstValue(): readonly LuaValue[] {
    const base = this.top;
    this.pushCapture();
    const found = this.top === base ? none : [this.values[base]];
    this.top = base;
    return found;
  }
}
