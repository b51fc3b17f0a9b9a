// Reads a table constructor that holds only literals straight into a table, with no tree in between.
// It knows the commonest tokens itself, and asks the lexer for the others.

import { byteAt, sizeOf } from "../../runtime/engine/string-access.ts";
import { detached, substring } from "../../runtime/engine/substrings.ts";
import { current } from "../../runtime/state.ts";
import { rawSet } from "../../runtime/tables/raw-access.ts";
import { Table } from "../../runtime/tables/table.ts";
import { integer } from "../../runtime/values/numbers.ts";
import type { LuaValue } from "../../runtime/values/values.ts";
import type { Dialect } from "../syntax/dialect.ts";
import { Lexer } from "../syntax/lexer.ts";
import { isDigit, isLetter, isSpace, vocabularyOf } from "../syntax/tokens.ts";
import { giveUp } from "./giving-up.ts";
import { checkKey, unary } from "./operations.ts";

const codeOf = (character: string) => character.charCodeAt(0);
const [openBrace, closeBrace, openBracket, closeBracket] = [..."{}[]"].map(codeOf);
const [comma, semicolon, equals, dash, dot, doubleQuote, singleQuote, backslash] = [...",;=-.\"'\\"].map(
  codeOf,
);

/** Lua refuses a constructor that is nested too deeply, or has too many items waiting in registers. */
const mostRegisters = 180;
const itemsPerBatch = 50;
const nameSlots = 256;

export class LiteralReader {
  /** How far it has read. */
  offset: number;
  private readonly source: string;
  private readonly size: number;
  private readonly dialect: Dialect;
  private lexer: Lexer | undefined;
  /** The items of every open constructor. */
  private readonly items: LuaValue[] = [];
  /** Field names by their hash. The engine stores a key faster under a string that it has seen before. */
  private readonly names: string[] = [];

  constructor(source: string, dialect: Dialect, offset: number) {
    this.source = source;
    this.size = source.length;
    this.dialect = dialect;
    this.offset = offset;
  }

  /** `held` counts the levels and registers that the constructors around this one take. */
  table(held: number): Table {
    if (held > mostRegisters) giveUp();
    const { items } = this;
    const table = new Table();
    const base = items.push(undefined) - 1;
    let hasOtherKeys = false;
    for (this.offset++; !this.accept(closeBrace); ) {
      const inner = held + 2 + ((items.length - base - 1) % itemsPerBatch);
      const key = this.key(inner);
      if (key === undefined) items.push(this.value(inner));
      else rawSet(table, key, this.accept(equals) ? this.value(inner) : giveUp());
      hasOtherKeys ||= key !== undefined && typeof key !== "string";
      if (!this.accept(comma) && !this.accept(semicolon) && this.peek() !== closeBrace) giveUp();
    }
    // Which of an item and an equal key wins is left to the general constructor.
    if (items.length > base + 1) table.λarray = hasOtherKeys ? giveUp() : items.slice(base);
    while (items.length > base) items.pop();
    return table;
  }

  /** Nothing in front of an item. */
  private key(held: number): LuaValue {
    const code = this.peek();
    if (isLetter(code)) return this.name();
    const following = this.codeAt(this.offset + 1);
    if (code !== openBracket || following === openBracket || following === equals) return undefined;
    this.offset++;
    const key = checkKey(this.value(held));
    return this.accept(closeBracket) ? key : giveUp();
  }

  /** Reads nothing at a keyword. */
  private name(): string | undefined {
    const { source, offset: start } = this;
    let end = start;
    let hash = 0;
    for (let code = this.codeAt(end); isLetter(code) || isDigit(code); code = this.codeAt(++end))
      hash = (31 * hash + code) % nameSlots;
    let name = this.names[hash];
    if (name === undefined || sizeOf(name) !== end - start || !source.startsWith(name, start)) {
      name = substring(source, start, end);
      if (vocabularyOf(this.dialect).keywords.has(name)) return undefined;
      this.names[hash] = name;
    }
    this.offset = end;
    return name;
  }

  private value(held: number): LuaValue {
    const code = this.peek();
    if (code === openBrace) return this.table(held);
    if (code === doubleQuote || code === singleQuote) return this.plainString(code) ?? this.otherLiteral();
    if (code !== dash) return this.plainNumber() ?? this.otherLiteral();
    this.offset++;
    return unary("-", this.plainNumber() ?? this.otherLiteral());
  }

  /** One without escapes or control characters. */
  private plainString(quote: number): string | undefined {
    const start = this.offset + 1;
    let end = start;
    for (let code = this.codeAt(end); code !== quote; code = this.codeAt(++end))
      if (code === backslash || code < 32) return undefined;
    this.offset = end + 1;
    return substring(this.source, start, end);
  }

  /** Up to 15 digits, perhaps with a point. They and the power of ten are exact, so one division rounds correctly. */
  private plainNumber(): LuaValue {
    let end = this.offset;
    let digits = 0;
    let scale = 0;
    let code = this.codeAt(end);
    if (!isDigit(code)) return undefined;
    for (; isDigit(code) || (code === dot && scale === 0); code = this.codeAt(++end)) {
      if (code !== dot) digits = 10 * digits + code - 48;
      scale = code === dot ? 1 : 10 * scale;
    }
    if (end - this.offset > 15 || isLetter(code) || code === dot) return undefined;
    this.offset = end;
    return scale === 0 ? digits : current.state.float(digits / scale);
  }

  private otherLiteral(): LuaValue {
    const { kind, text, number, end } = this.nextToken();
    this.offset = end;
    if (kind === "<string>") return detached(text, this.source);
    if (kind === "true" || kind === "false") return kind === "true";
    if (kind !== "<number>") return kind === "nil" ? undefined : giveUp();
    if (typeof number === "number") return current.state.float(number);
    return this.dialect.hasIntegers ? integer(number) : giveUp();
  }

  private nextToken(): Lexer {
    this.lexer ??= new Lexer(this.source, this.dialect);
    this.lexer.end = this.offset;
    this.lexer.next();
    return this.lexer;
  }

  private codeAt(offset: number): number {
    return offset < this.size ? byteAt(this.source, offset) : -1;
  }

  /** Moves to the next token, and gives its first byte. */
  private peek(): number {
    let code = this.codeAt(this.offset);
    while (isSpace(code)) code = this.codeAt(++this.offset);
    if (code !== dash || this.codeAt(this.offset + 1) !== dash) return code;
    this.offset = this.nextToken().start;
    return this.codeAt(this.offset);
  }

  private accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.offset++;
    return true;
  }
}
