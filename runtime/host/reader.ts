// Buffered input.

import { substring } from "../engine/substrings.ts";

export class Reader {
  readonly source: () => string;
  buffer = "";
  offset = 0;

  /** The source gives some bytes at each call, and none at the end. */
  constructor(source: () => string) {
    this.source = source;
  }

  /** The next byte, left unread, or nothing at the end. */
  peek(): string {
    return this.hasMore() ? this.buffer[this.offset] : "";
  }

  /** Up to `count` bytes, fewer only at the end. */
  take(count: number): string {
    let bytes = "";
    while (bytes.length < count && this.hasMore()) {
      bytes += this.advanceTo(Math.min(this.buffer.length, this.offset + count - bytes.length));
    }
    return bytes;
  }

  /** Gives `undefined` at the end. */
  line(keepsBreak: boolean): string | undefined {
    let bytes = "";
    while (this.hasMore()) {
      const end = this.buffer.indexOf("\n", this.offset);
      if (end >= 0) {
        bytes += this.advanceTo(keepsBreak ? end + 1 : end);
        this.offset = end + 1;
        return bytes;
      }
      bytes += this.advanceTo(this.buffer.length);
    }
    return bytes || undefined;
  }

  /** Takes what a sticky pattern matches, but only within the bytes that are already at hand. */
  takeMatch(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.buffer) ? this.advanceTo(pattern.lastIndex) : undefined;
  }

  /** How far the source is ahead of what has been read. */
  get lookahead(): number {
    return this.buffer.length - this.offset;
  }

  discard(): void {
    this.offset = this.buffer.length;
  }

  hasMore(): boolean {
    if (this.offset < this.buffer.length) return true;
    this.buffer = this.nextPiece();
    this.offset = 0;
    return this.buffer !== "";
  }

  nextPiece(): string {
    return this.source();
  }

  advanceTo(end: number): string {
    const bytes = substring(this.buffer, this.offset, end);
    this.offset = end;
    return bytes;
  }
}
