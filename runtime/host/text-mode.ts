// Text mode, as C has it on Windows: a line ends with CR LF in the file, and with LF in the program.

import { Reader } from "./reader.ts";

export class TextReader extends Reader {
  /** What the buffer was made from. */
  private raw = "";
  /** A CR at the end of a piece waits to see what follows it. */
  private held = "";

  override nextPiece(): string {
    let bytes: string;
    do {
      bytes = this.source();
      const all = this.held + bytes;
      this.held = bytes.endsWith("\r") ? "\r" : "";
      this.raw = all.slice(0, all.length - this.held.length);
    } while (this.raw === "" && bytes !== "");
    return this.raw.replaceAll("\r\n", "\n");
  }

  override get lookahead(): number {
    let start = this.raw.length;
    for (let left = super.lookahead; left > 0; left--) start -= this.raw.endsWith("\r\n", start) ? 2 : 1;
    return this.raw.length - start + this.held.length;
  }

  override discard(): void {
    super.discard();
    this.held = "";
  }
}

export function withCarriageReturns(bytes: string): string {
  return bytes.replaceAll("\n", "\r\n");
}
