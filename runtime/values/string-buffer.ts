// The object of LuaJIT's `string.buffer`: a queue of bytes. lib/buffer has its methods.

import { type LuaValue, Userdata } from "./values.ts";

/**
 * Reading makes the engine flatten a string. So what is written collects in a tail, which joins the part that is
 * being read only when that runs out.
 */
export class ByteQueue {
  private head = "";
  private offset = 0;
  private tail = "";

  get length(): number {
    return this.head.length - this.offset + this.tail.length;
  }

  write(text: string): void {
    this.tail += text;
  }

  /** Up to `count` bytes from `start` on, which stay in the queue. */
  peek(start = 0, count = this.length): string {
    if (this.offset + start + count > this.head.length)
      this.replace(this.head.slice(this.offset) + this.tail);
    return this.head.slice(this.offset + start, this.offset + start + count);
  }

  skip(count: number): void {
    if (this.offset + count <= this.head.length) this.offset += count;
    else this.replace(this.tail.slice(this.offset + count - this.head.length));
  }

  replace(text: string): void {
    this.head = text;
    this.offset = 0;
    this.tail = "";
  }
}

/** The strings and metatables that a buffer encodes by their place in a list, which counts from 0. */
export interface Dictionaries {
  keys: LuaValue[];
  metatables: LuaValue[];
  places: Map<LuaValue, number>;
}

export class StringBuffer extends Userdata {
  declare λbytes: ByteQueue;
  declare λdictionaries: Dictionaries | undefined;
}
