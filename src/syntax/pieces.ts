// Reads source that comes in pieces, and like Lua asks for no more of them once it has seen a syntax error.

import type { Dialect } from "./dialect.ts";
import { StatementParser } from "./statement-parser.ts";
import { LuaSyntaxError } from "./syntax-error.ts";

/** Gives the next piece, or the empty string at the end. */
type NextPiece = () => string;

/** A token is read anew after each piece. Past this length it waits for more at a time, to keep the work linear. */
const longestShortToken = 256;

/** Its `source` holds only what it has not yet passed, so the offsets in its tree mean nothing. */
class PieceParser extends StatementParser {
  readonly pieces: string[] = [];
  /** Absent once the source has ended. */
  nextPiece: NextPiece | undefined;

  override next(): void {
    const { endLine } = this;
    let { end } = this;
    while (!this.readWholeToken()) {
      this.source = this.extend(this.source.slice(end));
      this.end = end = 0;
      this.endLine = endLine;
    }
  }

  /** A token is whole when something follows it, and a malformed one when its line has ended. */
  private readWholeToken(): boolean {
    try {
      super.next();
      return this.nextPiece === undefined || this.end < this.source.length;
    } catch (error) {
      if (this.nextPiece === undefined || !(error instanceof LuaSyntaxError)) throw error;
      if (/<eof>'?$/.test(error.reason) || !/[\n\r]/.test(this.source.slice(error.offset))) return false;
      throw error;
    }
  }

  private extend(rest: string): string {
    const wanted = rest.length > longestShortToken ? 1.25 * rest.length : 0;
    let source = rest;
    do {
      const piece = this.nextPiece?.() ?? "";
      if (piece === "") this.nextPiece = undefined;
      this.pieces.push(piece);
      source += piece;
    } while (this.nextPiece && source.length < wanted);
    return source;
  }
}

/** The whole source, or as much of it as shows its first syntax error. */
export function readSource(nextPiece: NextPiece, dialect: Dialect): string {
  const parser = new PieceParser("", dialect);
  parser.nextPiece = nextPiece;
  try {
    parser.next();
    parser.chunk();
  } catch (error) {
    if (!(error instanceof LuaSyntaxError)) throw error;
  }
  return parser.pieces.join("");
}
