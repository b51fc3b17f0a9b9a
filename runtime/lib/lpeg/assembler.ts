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
  private readonly calls: number[] = [];

  place(label = new Label()): Label {
    label.address = this.words.length;
    return label;
  }

  emit(operation: Operation, target = failure, operands: readonly number[] = []): void {
    const { words } = this;
    if (words.length + operands.length > longestProgram) throw new RangeError("pattern too large");
    current.state.budget?.allocate(24 + 12 * operands.length);
    if (operation === "call") this.calls.push(words.length);
    words.push(codes[operation], 0);
    this.refer(words.length - 1, target);
    for (const operand of operands) words.push(operand);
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
    for (const [index, slot] of this.slots.entries()) code[slot] = this.labels[index].address;
    for (const slot of this.slots) code[slot] = destination(code[slot]);
    // A rule that ends in a call needs no stack for it, and grammars that search or count depend on that.
    for (const address of this.calls) {
      if (code[destination(address + 2)] === codes.return) code[address] = codes.jump;
    }
    return code;
  }
}
