// The kinds of token, and the classes of the characters that start them.

import type { BinaryOperator } from "./ast.ts";
import type { Dialect } from "./dialect.ts";

const keywords = [
  ...(["and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if"] as const),
  ...(["in", "local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while"] as const),
];

type Punctuation = "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | ":" | "::" | "." | "..." | "=" | "#";

/** A keyword or a symbol is its own kind. `<stray>` is a character that the dialect has no use for. */
export type TokenKind =
  | (typeof keywords)[number]
  | BinaryOperator
  | Punctuation
  | "<name>"
  | "<string>"
  | "<number>"
  | "<stray>"
  | "<eof>";

interface Vocabulary {
  keywords: Map<string, TokenKind>;
  symbols: TokenKind[][];
}

const vocabularies = new Map<Dialect, Vocabulary>();

/** Making one takes longer than reading a short text. */
export function vocabularyOf(dialect: Dialect): Vocabulary {
  const vocabulary = vocabularies.get(dialect) ?? {
    keywords: keywordsOf(dialect),
    symbols: symbolsOf(dialect),
  };
  vocabularies.set(dialect, vocabulary);
  return vocabulary;
}

function keywordsOf(dialect: Dialect): Map<string, TokenKind> {
  const reserved = keywords.filter((keyword) => keyword !== "goto" || !dialect.hasOldGrammar);
  return new Map(reserved.map((keyword) => [keyword, keyword]));
}

/** The dialect's symbols by the code of their first character, longest first. */
function symbolsOf(dialect: Dialect): TokenKind[][] {
  const symbols: TokenKind[] = ["...", "..", "==", "~=", "<=", ">="];
  if (dialect.hasGoto) symbols.push("::");
  if (dialect.hasIntegers) symbols.push("//", "<<", ">>", "&", "|", "~");
  symbols.push(
    "+",
    "-",
    "*",
    "/",
    "%",
    "^",
    "#",
    "<",
    ">",
    "=",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ":",
    ".",
  );
  const table: TokenKind[][] = new Array(128);
  for (const symbol of symbols)
    table[symbol.charCodeAt(0)] = [...(table[symbol.charCodeAt(0)] ?? []), symbol];
  return table;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

export function isLetter(code: number): boolean {
  return (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f;
}

export function isLineBreak(code: number): boolean {
  return code === 0x0a || code === 0x0d;
}

export function isSpace(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}
