// Takes the tokens of printed code, and starts a mapping wherever a token's origin is not its predecessor's.

import { TextBuffer } from "./text-buffer.ts";

/** The origin of code that stands for nothing in the source. Any other is a byte offset there. */
export const nowhere = -1;

/** Two states in which no mapping is in force. */
const lineStart = -2;
const afterName = -3;

const space = 32;
const lineFeed = 10;

export interface Mappings {
  /** The code from this column on comes from `origin`. */
  add(column: number, origin: number, name: string | undefined): void;
  endLine(): void;
}

export class Output extends TextBuffer {
  /** Where the node that is being printed comes from. */
  origin = nowhere;
  private readonly mappings: Mappings | undefined;
  private mapped = lineStart;
  private lineOffset = 0;

  constructor(mappings: Mappings | undefined) {
    super();
    this.mappings = mappings;
  }

  startToken(): void {
    if (this.mapped !== this.origin) this.map(this.origin);
  }

  token(code: string): void {
    this.startToken();
    this.write(code);
  }

  /** Writes a token that is mapped whatever came before. Its name, if it has one, covers nothing after it. */
  tokenFrom(code: string, origin = this.origin, name?: string): void {
    this.map(origin, name);
    this.write(code);
  }

  /** Punctuation needs a mapping of its own only if it starts a line. */
  punctuation(code: string): void {
    if (this.mapped === lineStart) this.map(this.origin);
    if (code.length === 1) this.writeUnit(code.charCodeAt(0));
    else this.write(code);
  }

  /** Writes an operator between spaces. */
  infix(operator: string): void {
    this.writeUnit(space);
    this.token(operator);
    this.writeUnit(space);
  }

  newLine(depth: number): void {
    this.writeUnit(lineFeed);
    this.mappings?.endLine();
    this.mapped = lineStart;
    this.lineOffset = this.length;
    for (let width = 2 * depth; width > 0; width--) this.writeUnit(space);
  }

  /** Takes a piece of any sort from astring. Strings are escaped, so a line end can only come last in it. */
  anyPiece(piece: string): void {
    if (piece.endsWith("\n")) {
      this.write(piece.slice(0, -1));
      this.newLine(0);
    } else if (piece === " => " || piece === " = ") this.infix(piece.trim());
    else if (piece === "" || piece === "}" || piece[0] === " ") this.write(piece);
    else if ("()[]{},;.?:".includes(piece[0])) this.punctuation(piece);
    else this.token(piece);
  }

  private map(origin: number, name?: string): void {
    this.mappings?.add(this.length - this.lineOffset, origin, name);
    this.mapped = name === undefined ? origin : afterName;
  }
}
