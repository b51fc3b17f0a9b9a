// Runs a pattern's program on a subject.

import type { Site } from "../../calls/sites.ts";
import { byteAt, sizeOf } from "../../engine/string-access.ts";
import { fail } from "../../errors/errors.ts";
import { current } from "../../state.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import { decode, encodedLength } from "../utf8/encoding.ts";
import { closeMark, Evaluation } from "./captures.ts";
import { type Code, codes, entryAddress, type Program, setLength } from "./instructions.ts";
import { endSymbol } from "./symbols.ts";

/** LPeg starts with room for this many choices and calls, whatever the limit. */
const leastStack = 400;
/** Instructions are charged to a budget this many at a time. */
const batch = 1024;
const largestKeptLog = 2 ** 16;

/** What a state keeps for its matches. A match takes the buffers, so one that starts inside it gets its own. */
export class Workspace {
  stackLimit = leastStack;
  /** Three words an entry: where to resume, the position or -1 for a call, and the height of the log. */
  stack: Int32Array | undefined;
  log: Int32Array | undefined;
}

export function createWorkspace(): Workspace {
  return new Workspace();
}

function enlarged(words: Int32Array, length: number): Int32Array {
  current.state.budget?.allocate(4 * length);
  const larger = new Int32Array(length);
  larger.set(words);
  return larger;
}

function enlargedStack(site: Site, stack: Int32Array, limit: number): Int32Array {
  const most = 3 * Math.max(limit, leastStack);
  if (stack.length >= most) fail(site, `backtrack stack overflow (current limit is ${limit})`);
  return enlarged(stack, Math.min(2 * stack.length, most));
}

/** Whether the set of the instruction at an address has it. Here and below, `| 0` spares a check for overflow. */
function hasSymbol(code: Int32Array, address: number, symbol: number): boolean {
  return (code[(address + 2 + (symbol >> 5)) | 0] & (1 << symbol)) !== 0;
}

function spanEnd(code: Int32Array, address: number, subject: string, start: number, length: number): number {
  let end = start;
  while (end < length && hasSymbol(code, address, byteAt(subject, end))) end = (end + 1) | 0;
  return end;
}

/** The place in the log of the innermost capture that is still open. */
function lastOpen(log: Int32Array, height: number): number {
  let place = height;
  for (let closed = 1; closed > 0; ) {
    place -= 2;
    closed += log[place] === closeMark ? 1 : -1;
  }
  return place;
}

/** `start` counts from 0. `extras` are what `Carg` gives. */
export function run(
  site: Site,
  { code, captures }: Program,
  workspace: Workspace,
  subject: string,
  start: number,
  extras: readonly LuaValue[],
): Results {
  const { budget } = current.state;
  const length = sizeOf(subject);
  let stack = workspace.stack ?? new Int32Array(3 * leastStack);
  let log = workspace.log ?? new Int32Array(256);
  workspace.stack = workspace.log = undefined;
  let evaluation: Evaluation | undefined;
  let address = entryAddress;
  let position = start | 0;
  let top = 0;
  let height = 0;
  let fuel = batch;
  matching: for (;;) {
    fuel = (fuel - 1) | 0;
    if (fuel < 0) {
      budget?.spend(batch - fuel);
      fuel = batch;
    }
    switch (code[address]) {
      case 0 satisfies Code<"backtrack">:
        do {
          top -= 3;
          position = top < 0 ? -1 : stack[top + 1];
        } while (position < 0 && top > 0);
        if (position < 0) break matching;
        address = stack[top];
        height = stack[top + 2];
        break;
      case 1 satisfies Code<"succeed">:
        break matching;
      case 2 satisfies Code<"jump">:
        address = code[address + 1];
        break;
      case 3 satisfies Code<"set">:
        if (hasSymbol(code, address, position < length ? byteAt(subject, position) : endSymbol)) {
          position++;
          address += setLength;
        } else address = code[address + 1];
        break;
      case 4 satisfies Code<"test">:
        if (hasSymbol(code, address, position < length ? byteAt(subject, position) : endSymbol)) {
          address += setLength;
        } else address = code[address + 1];
        break;
      case 5 satisfies Code<"span">:
      case 19 satisfies Code<"setAndSpan">:
        if (code[address] === codes.setAndSpan) {
          if (position >= length || !hasSymbol(code, address, byteAt(subject, position))) {
            address = code[address + 1];
            break;
          }
          position++;
          address += setLength;
        }
        // One span often follows another, as space follows a name.
        do {
          const end = spanEnd(code, address, subject, position, length);
          fuel = (fuel - 1 - ((end - position) >> 4)) | 0;
          position = end;
          address += setLength;
        } while (code[address] === codes.span);
        break;
      case 6 satisfies Code<"literal">: {
        const count = code[address + 2];
        let same = 0;
        if (count <= length - position) {
          while (same < count && byteAt(subject, position + same) === code[address + 3 + same]) same++;
        }
        fuel -= same >> 4;
        if (same === count) {
          position += count;
          address += 3 + count;
        } else address = code[address + 1];
        break;
      }
      case 7 satisfies Code<"move">: {
        const count = code[address + 2];
        if (count <= length - position && count >= -position) {
          position += count;
          address += 3;
        } else address = code[address + 1];
        break;
      }
      case 8 satisfies Code<"codePoint">: {
        const point = position < length ? decode(subject, position) : -1;
        if (point >= code[address + 2] && point <= code[address + 3]) {
          position += encodedLength(point);
          address += 4;
        } else address = code[address + 1];
        break;
      }
      case 9 satisfies Code<"dispatch">:
        address = code[address + 2 + (position < length ? byteAt(subject, position) : endSymbol)];
        break;
      case 10 satisfies Code<"choice">:
        if (hasSymbol(code, address, position < length ? byteAt(subject, position) : endSymbol)) {
          if (top === stack.length) stack = enlargedStack(site, stack, workspace.stackLimit);
          stack[top] = code[address + 1];
          stack[top + 1] = position;
          stack[top + 2] = height;
          top += 3;
          address += setLength;
        } else address = code[address + 1];
        break;
      case 11 satisfies Code<"commit">:
        top -= 3;
        address = code[address + 1];
        break;
      case 12 satisfies Code<"rewind">:
        top -= 3;
        position = stack[top + 1];
        height = stack[top + 2];
        address = code[address + 1];
        break;
      case 13 satisfies Code<"call">:
        if (top === stack.length) stack = enlargedStack(site, stack, workspace.stackLimit);
        stack[top] = address + 2;
        stack[top + 1] = -1;
        top += 3;
        address = code[address + 1];
        break;
      case 14 satisfies Code<"return">:
        top -= 3;
        address = stack[top];
        break;
      case 15 satisfies Code<"open">:
        if (height + 4 > log.length) log = enlarged(log, 2 * log.length);
        log[height] = code[address + 2];
        log[height + 1] = position;
        height += 2;
        address += 3;
        break;
      case 16 satisfies Code<"close">:
        if (height + 4 > log.length) log = enlarged(log, 2 * log.length);
        log[height] = closeMark;
        log[height + 1] = position;
        height += 2;
        address += 2;
        break;
      case 17 satisfies Code<"cover">:
        if (height + 4 > log.length) log = enlarged(log, 2 * log.length);
        log[height] = code[address + 2];
        log[height + 1] = position - code[address + 3];
        log[height + 2] = closeMark;
        log[height + 3] = position;
        height += 4;
        address += 4;
        break;
      case 18 satisfies Code<"decide">: {
        if (height + 4 > log.length) log = enlarged(log, 2 * log.length);
        log[height] = closeMark;
        log[height + 1] = position;
        const place = lastOpen(log, height);
        evaluation ??= new Evaluation(site, subject, captures, extras, log);
        position = evaluation.decide(log, place, height) | 0;
        height = log[place] < closeMark ? place + 4 : place;
        address = position < 0 ? 0 : address + 2;
      }
    }
  }
  budget?.spend(batch - fuel);
  if (stack.length === 3 * leastStack) workspace.stack = stack;
  let results: Results = position < 0 ? undefined : position + 1;
  if (position >= 0 && height > 0) {
    results = (evaluation ?? new Evaluation(site, subject, captures, extras, log)).all(log, height, results);
  }
  if (log.length <= largestKeptLog) workspace.log = log;
  return results;
}
