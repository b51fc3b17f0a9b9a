// Collects instructions, and fills in their addresses at the end.

import { current } from "../../state.ts";
import { codes, type Operation } from "./instructions.ts";

export class Label {
  address = 0;
}

/** It is never placed, so it stays at address 0. */
export const failure: Label = /* @__PURE__ */ new Label();

const longestProgram = 2 ** 26;

export class Assembler {
  private readonly words: number[] = [];
  /** Each word that is to hold an address, and its label. */
  private readonly slots: number[] = [];
  private readonly labels: Label[] = [];
  /** Where the calls and the jumps are. */
  private readonly transfers: number[] = [];

  /** The address of the last instruction. */
  private last = 0;
  /** The label of the last instruction if that is a jump, and nothing else leads past it. */
  private pendingJump: Label | undefined;

  place(label = new Label()): Label {
    if (label === this.pendingJump) {
      for (const list of [this.words, this.words, this.slots, this.labels, this.transfers]) list.pop();
    }
    this.pendingJump = undefined;
    label.address = this.words.length;
    return label;
  }

  emit(operation: Operation, target = failure, operands: readonly number[] = []): void {
    const { words } = this;
    if (words.length + operands.length > longestProgram) throw new RangeError("pattern too large");
    const { budget } = current.state;
    budget?.spend(1 + (operands.length >> 4));
    budget?.allocate(24 + 12 * operands.length);
    if (operation === "call" || operation === "jump") this.transfers.push(words.length);
    if (operation === "span" && words[this.last] === codes.set) words[this.last] = codes.setAndSpan;
    this.last = words.length;
    this.pendingJump = operation === "jump" ? target : undefined;
    words.push(codes[operation], 0);
    this.refer(words.length - 1, target);
    for (let index = 0; index < operands.length; index++) words.push(operands[index]);
  }

  /** Emits an instruction whose operands are all addresses, and gives a way to set each. */
  emitTable(operation: Operation, length: number): (index: number, target: Label) => void {
    this.emit(operation, failure, new Array(length).fill(0));
    const base = this.words.length - length;
    return (index, target) => this.refer(base + index, target);
  }

  private refer(slot: number, label: Label): void {
    if (label === failure) return;
    this.slots.push(slot);
    this.labels.push(label);
  }

  finish(): Int32Array {
    const code = new Int32Array(this.words);
    const destination = (address: number) => {
      let last = address;
      while (code[last] === codes.jump) last = code[last + 1];
      return last;
    };
    const { slots, labels } = this;
    for (let index = 0; index < slots.length; index++) code[slots[index]] = labels[index].address;
    for (const slot of slots) code[slot] = destination(code[slot]);
    for (const address of this.transfers) {
      const target = code[address + 1];
      if (code[address] === codes.call) {
        // A rule that ends in a call needs no stack for it, and grammars that search or count depend on that.
        if (code[destination(address + 2)] === codes.return) code[address] = codes.jump;
      } else if (code[target] === codes.return || code[target] === codes.commit) {
        code.copyWithin(address, target, target + 2);
      }
    }
    return code;
  }
}
