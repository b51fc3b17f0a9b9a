// Collects instructions, and fills in their addresses at the end.

import { current } from "../../state.ts";
import { codes, type Operation } from "./instructions.ts";

export class Label {
  address = 0;
}

/** It is never placed, so it stays at address 0. */
export const failure: Label = /* @__PURE__ */ new Label();

interface Reference {
  slot: number;
  label: Label;
  /** Whether it is the address of a call or a jump. */
  isTransfer: boolean;
  earlier: Reference | undefined;
}

const noOperands: readonly number[] = [];
const longestProgram = 2 ** 26;
/** An array with memory of its own takes longer to make than a short program does, so those share a block. */
const blockLength = 1024;

/** The block that a state is filling with programs. */
function createShelf() {
  return { block: new Int32Array(blockLength), used: 0 };
}

export class Assembler {
  private readonly shelf = current.state.part(createShelf);
  /** The program starts at `start`. */
  private words = this.shelf.block;
  private start = this.shelf.used;
  private length = 0;
  /** The latest of the words that are to hold an address. */
  private references: Reference | undefined;

  /** The address of the last instruction. */
  private last = 0;
  /** The label of the last instruction if that is a jump, and nothing else leads past it. */
  private pendingJump: Label | undefined;

  place(label = new Label()): Label {
    if (label === this.pendingJump) {
      this.length -= 2;
      this.references = this.references?.earlier;
    }
    this.pendingJump = undefined;
    label.address = this.length;
    return label;
  }

  emit(operation: Operation, target = failure, operands = noOperands): void {
    const address = this.length;
    this.reserve(2 + operands.length);
    const { words, start } = this;
    if (operation === codes.span && words[start + this.last] === codes.set) {
      words[start + this.last] = codes.setAndSpan;
    }
    this.last = address;
    this.pendingJump = operation === codes.jump ? target : undefined;
    words[start + address] = operation;
    words[start + address + 1] = 0;
    this.refer(address + 1, target, operation === codes.call || operation === codes.jump);
    const first = start + address + 2;
    for (let index = 0; index < operands.length; index++) words[first + index] = operands[index];
  }

  /** Emits an instruction whose operands are all addresses, and gives a way to set each. */
  emitTable(operation: Operation, length: number): (index: number, target: Label) => void {
    this.emit(operation);
    const base = this.length;
    this.reserve(length);
    this.words.fill(0, this.start + base, this.start + this.length);
    return (index, target) => this.refer(base + index, target, false);
  }

  private reserve(count: number): void {
    const length = this.length + count;
    if (length > longestProgram) throw new RangeError("pattern too large");
    const { budget } = current.state;
    budget?.spend(1 + (count >> 4));
    budget?.allocate(12 * count);
    if (this.start + length > this.words.length) {
      const words = new Int32Array(Math.max(blockLength, 2 * length));
      words.set(this.words.subarray(this.start, this.start + this.length));
      this.words = words;
      this.start = 0;
    }
    this.length = length;
  }

  private refer(slot: number, label: Label, isTransfer: boolean): void {
    if (label !== failure) this.references = { slot, label, isTransfer, earlier: this.references };
  }

  /** The program, in memory that no other will use. */
  private claim(): Int32Array {
    const { shelf, words, start, length } = this;
    if (words.length > blockLength) return words.slice(0, length);
    shelf.block = words;
    shelf.used = start + length;
    return words.subarray(start, start + length);
  }

  finish(): Int32Array {
    const code = this.claim();
    for (let each = this.references; each; each = each.earlier) code[each.slot] = each.label.address;
    for (let each = this.references; each; each = each.earlier)
      code[each.slot] = destination(code, code[each.slot]);
    for (let each = this.references; each; each = each.earlier) {
      if (!each.isTransfer) continue;
      const address = each.slot - 1;
      const target = code[address + 1];
      if (code[address] === codes.call) {
        // A rule that ends in a call needs no stack for it, and grammars that search or count depend on that.
        if (code[destination(code, address + 2)] === codes.return) code[address] = codes.jump;
      } else if (code[target] === codes.return || code[target] === codes.commit) {
        code[address] = code[target];
        code[address + 1] = code[target + 1];
      }
    }
    return code;
  }
}

/** Where the jumps at an address lead. */
function destination(code: Int32Array, address: number): number {
  let last = address;
  while (code[last] === codes.jump) last = code[last + 1];
  return last;
}
