// What the grammar asks of the lexer: expected tokens, nesting depth, and the function being parsed.

import type { Name, StringLiteral } from "./ast.ts";
import { maxLocals } from "./dialect.ts";
import { Lexer } from "./lexer.ts";
import type { LuaSyntaxError } from "./syntax-error.ts";
import type { TokenKind } from "./tokens.ts";

export class TokenStream extends Lexer {
  /** The innermost function. The main chunk is on line 0, and `locals` counts the live ones. */
  enclosing = { line: 0, isVararg: true, locals: 0 };
  levels = 0;

  at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  accept(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  expect(kind: TokenKind): void {
    if (this.accept(kind)) return;
    const isPlaceholder = kind === "<name>" || kind === "<eof>";
    throw this.unexpected(`${isPlaceholder ? this.wording.placeholder(kind) : `'${kind}'`} expected`);
  }

  /** Expects the partner of `opener`, and names the opener if it is on another line. */
  expectClosing(kind: TokenKind, opener: TokenKind, line: number): void {
    if (this.kind !== kind && line !== this.endLine) {
      throw this.unexpected(`'${kind}' expected (to close '${opener}' at line ${line})`);
    }
    this.expect(kind);
  }

  name(): Name {
    const { start, end, line, text } = this;
    this.expect("<name>");
    return { type: "Name", start, end, line, name: text };
  }

  /** A name that declares a local. */
  localName(): Name {
    const name = this.name();
    this.countLocals(1, name.start);
    return name;
  }

  countLocals(count: number, cause = this.start): void {
    this.enclosing.locals += count;
    if (this.enclosing.locals <= maxLocals || this.dialect.limitsLocalRegisters) return;
    throw this.error(this.wording.limit("local variables", maxLocals, this.enclosing.line), cause);
  }

  unexpected(text: string): LuaSyntaxError {
    return this.error({ text, near: true });
  }

  /** Lua's own limit on nesting also keeps every recursive pass within the engine's stack. */
  enterLevel(): void {
    if (++this.levels <= this.dialect.maxLevels) return;
    const hint = "Lua allows about 200 levels of nested blocks and expressions";
    throw this.error(this.wording.tooDeep(this.enclosing.line), this.start, hint);
  }
}

/** The key that a name stands for in `a.name`, `a:name()` and `{ name = 1 }`. */
export function keyOf({ start, end, line, name }: Name): StringLiteral {
  return { type: "String", start, end, line, value: name };
}
