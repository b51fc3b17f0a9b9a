// Splits a byte string into tokens. The current token lives in the lexer's fields, so none is allocated.

import * as uses from "../../runtime/uses.ts";
import type { Comment } from "./ast.ts";
import type { Dialect } from "./dialect.ts";
import { describeBadEscape, readEscape } from "./escapes.ts";
import { numeralHint, numeralText, numeralValue } from "./numerals.ts";
import { LuaSyntaxError } from "./syntax-error.ts";
import { isDigit, isLetter, isLineBreak, isSpace, type TokenKind, vocabularyOf } from "./tokens.ts";
import { type Complaint, type Wording, wordingOf } from "./wording.ts";

const doubleQuote = 0x22;
const singleQuote = 0x27;
const dash = 0x2d;
const dot = 0x2e;
const equals = 0x3d;
const openBracket = 0x5b;
const backslash = 0x5c;

/** Lua formats messages with C strings, which end at a zero byte. */
const quote = (text: string) => `'${text.split("\0", 1)[0]}'`;

export class Lexer {
  source: string;
  readonly dialect: Dialect;
  readonly wording: Wording;
  readonly comments: Comment[] = [];

  kind: TokenKind = "<eof>";
  start = 0;
  /** The end of the token, which is also how far the source has been read. */
  end = 0;
  line = 1;
  /** The line at `end`. Lua reports errors there. */
  endLine = 1;
  /** The value of a name or a string, or the spelling of a numeral. */
  text = "";
  number: bigint | number = 0;
  previousEnd = 0;
  previousEndLine = 1;

  private readonly keywords: Map<string, TokenKind>;
  private readonly symbols: TokenKind[][];
  /** LuaJIT takes every byte above ASCII for a letter. */
  private readonly firstWideLetter: number;

  constructor(source: string, dialect: Dialect) {
    this.source = source;
    this.dialect = dialect;
    this.wording = wordingOf(dialect);
    const { keywords, symbols } = vocabularyOf(dialect);
    this.keywords = keywords;
    this.symbols = symbols;
    this.firstWideLetter = dialect.version === "jit" ? 0x80 : 0x10000;
    this.next();
  }

  next(): void {
    this.previousEnd = this.end;
    this.previousEndLine = this.endLine;
    this.skipSpaceAndComments();
    this.kind = this.readToken();
  }

  /** An error at the current token. */
  error({ text, near }: Complaint, offset = this.start, hint?: string): LuaSyntaxError {
    const token = near ? this.describeToken() : undefined;
    return new LuaSyntaxError(token ? `${text} near ${token}` : text, this.endLine, offset, hint);
  }

  /** An error that is not about the current token. 5.5 reports it on the line of the token before. */
  errorOfMeaning(text: string, offset: number, hint?: string): LuaSyntaxError {
    const line = this.dialect.edition < 5.5 ? this.endLine : this.previousEndLine;
    return new LuaSyntaxError(text, line, offset, hint);
  }

  private describeToken(): string | undefined {
    const text = this.source.slice(this.start, this.end);
    if (this.kind === "<eof>") return this.wording.placeholder("<eof>");
    if (this.kind === "<string>") {
      const width = text[0] === "[" ? text.indexOf("[", 1) + 1 : 1;
      return quote(text.slice(0, width) + this.text + text.slice(-width));
    }
    if (this.kind !== "<stray>" || (text >= " " && text <= "~")) return quote(text);
    return text === "\0" ? undefined : this.wording.strayByte(text.charCodeAt(0));
  }

  private malformed(text: string, near: string, offset = this.start, hint?: string): LuaSyntaxError {
    return this.error({ text: `${text} near ${near}` }, offset, hint);
  }

  private skipSpaceAndComments(): void {
    const source = this.source;
    for (;;) {
      let end = this.end;
      while (end < source.length && isSpace(source.charCodeAt(end))) end++;
      this.advanceTo(end);
      this.start = end;
      this.line = this.endLine;
      if (source.charCodeAt(end) !== dash || source.charCodeAt(end + 1) !== dash) return;
      this.readComment();
    }
  }

  /** Moves over text that may hold line breaks: LF, CR, or one of each in either order. */
  private advanceTo(end: number): void {
    for (let offset = this.end; offset < end; offset++) {
      const code = this.source.charCodeAt(offset);
      if (!isLineBreak(code)) continue;
      this.endLine++;
      const following = this.source.charCodeAt(offset + 1);
      if (following !== code && isLineBreak(following)) offset++;
    }
    this.end = end;
  }

  private readComment(): void {
    const { source, start, line } = this;
    this.end += 2;
    let text = source.charCodeAt(this.end) === openBracket ? this.readLongBracket("comment") : undefined;
    const long = text !== undefined;
    if (text === undefined) {
      while (this.end < source.length && !isLineBreak(source.charCodeAt(this.end))) this.end++;
      text = source.slice(start + 2, this.end);
    }
    this.comments.push({ start, end: this.end, line, text, long });
  }

  private readToken(): TokenKind {
    const { source, start } = this;
    if (start >= source.length) return "<eof>";
    const code = source.charCodeAt(start);
    if (isLetter(code) || code >= this.firstWideLetter) return this.readWord();
    if (isDigit(code) || (code === dot && isDigit(source.charCodeAt(start + 1)))) return this.readNumeral();
    if (code === doubleQuote || code === singleQuote) return this.readQuotedString(code);
    const text = code === openBracket ? this.readLongBracket("string") : undefined;
    if (text === undefined) return this.readSymbol(code);
    this.text = text;
    return "<string>";
  }

  private readSymbol(code: number): TokenKind {
    for (const symbol of this.symbols[code] ?? []) {
      if (symbol.length > 1 && !this.source.startsWith(symbol, this.start)) continue;
      this.end += symbol.length;
      return symbol;
    }
    this.end++;
    return "<stray>";
  }

  private readWord(): TokenKind {
    let end = this.start;
    let code: number;
    do code = this.source.charCodeAt(++end);
    while (isLetter(code) || isDigit(code) || code >= this.firstWideLetter);
    this.end = end;
    this.text = this.source.slice(this.start, end);
    return this.keywords.get(this.text) ?? "<name>";
  }

  private readNumeral(): TokenKind {
    const text = numeralText(this.source, this.start, this.dialect);
    const value = numeralValue(text, this.dialect);
    if (value === undefined) {
      const hint = uses.toolchain ? numeralHint(this.source, this.start, this.dialect) : undefined;
      throw this.malformed("malformed number", quote(text), this.start, hint);
    }
    this.end += text.length;
    this.text = text;
    this.number = value;
    return "<number>";
  }

  private readQuotedString(delimiter: number): TokenKind {
    const source = this.source;
    let text = "";
    this.end++;
    for (;;) {
      let end = this.end;
      let code = source.charCodeAt(end);
      while (code !== delimiter && code !== backslash && !isLineBreak(code) && end < source.length) {
        code = source.charCodeAt(++end);
      }
      text += source.slice(this.end, end);
      this.end = end + 1;
      if (code === delimiter) break;
      if (code !== backslash) {
        const near =
          end < source.length ? quote(source[this.start] + text) : this.wording.placeholder("<eof>");
        throw this.malformed("unfinished string", near);
      }
      text += this.readEscapeAfter(text);
    }
    this.text = text;
    return "<string>";
  }

  private readEscapeAfter(before: string): string {
    const { source, dialect } = this;
    const start = this.end - 1;
    const sequence = readEscape(source, this.end, dialect);
    if ("problem" in sequence) {
      const written = source.slice(start, sequence.end);
      const { text, quoted } = describeBadEscape(
        sequence.problem,
        source[this.start] + before,
        written,
        dialect,
      );
      throw this.malformed(text, quote(quoted), start);
    }
    this.advanceTo(sequence.end);
    return sequence.bytes;
  }

  /** Reads `[==[ ... ]==]` and gives its contents, or reads nothing if the bracket does not open one. */
  private readLongBracket(what: "string" | "comment"): string | undefined {
    const source = this.source;
    let second = this.end + 1;
    while (source.charCodeAt(second) === equals) second++;
    const level = source.slice(this.end + 1, second);
    if (source.charCodeAt(second) !== openBracket) {
      if (level === "" || what === "comment") return undefined;
      throw this.malformed("invalid long string delimiter", quote(`[${level}`));
    }
    const close = source.indexOf(`]${level}]`, second + 1);
    const text = source.slice(second + 1, close < 0 ? source.length : close);
    if (this.dialect.version === "5.1" && level === "" && text.includes("[[")) {
      this.advanceTo(second + 1 + text.indexOf("[["));
      throw this.malformed("nesting of [[...]] is deprecated", "'['", this.end);
    }
    this.advanceTo(close < 0 ? source.length : close + level.length + 2);
    if (close < 0) {
      throw this.malformed(this.wording.unfinishedLong(what, this.line), this.wording.placeholder("<eof>"));
    }
    const lines = text.includes("\r") ? text.replace(/\r\n?|\n\r?/g, "\n") : text;
    return lines[0] === "\n" ? lines.slice(1) : lines;
  }
}

/**
 * The error that Lua, which compiles in one pass, raises when it has read up to `reached`.
 * The caret goes to `cause`.
 */
export function errorOnReaching(
  source: string,
  dialect: Dialect,
  complaint: Complaint,
  reached: number,
  cause: number,
): LuaSyntaxError {
  const lexer = new Lexer(source, dialect);
  while (lexer.start < reached) lexer.next();
  const { text, near, hint } = complaint;
  return near ? lexer.error(complaint, cause, hint) : lexer.errorOfMeaning(text, cause, hint);
}
