// The escape sequences of quoted strings.

import type { Dialect } from "./dialect.ts";

/** `end` is the offset past what was read, which for a problem includes the character at fault. */
export type Escape = { end: number; bytes: string } | { end: number; problem: string };

const simpleEscapes = new Map(
  Object.entries({
    a: "\x07",
    b: "\b",
    f: "\f",
    n: "\n",
    r: "\r",
    t: "\t",
    v: "\v",
    "\\": "\\",
    '"': '"',
    "'": "'",
  }),
);

function matchAt(pattern: RegExp, source: string, start: number): string {
  pattern.lastIndex = start;
  return pattern.exec(source)?.[0] ?? "";
}

/** Reads the escape whose backslash is just before `start`. */
export function readEscape(source: string, start: number, dialect: Dialect): Escape {
  const letter = source.charAt(start);
  const simple = simpleEscapes.get(letter);
  if (simple) return { end: start + 1, bytes: simple };
  if (letter === "") return { end: start, bytes: "" };
  if (letter >= "0" && letter <= "9") return decimalEscape(source, start, dialect);
  if (letter === "\n" || letter === "\r") {
    return { end: start + matchAt(/\r\n?|\n\r?/y, source, start).length, bytes: "\n" };
  }
  if (!dialect.hasHexEscapes) return { end: start + 1, bytes: letter };
  if (letter === "z") return { end: start + matchAt(/z[\t-\r ]*/y, source, start).length, bytes: "" };
  if (letter === "x") return hexadecimalEscape(source, start + 1);
  if (letter === "u" && dialect.maxCodePoint > 0) return unicodeEscape(source, start + 1, dialect);
  return { end: start + 1, problem: "invalid escape sequence" };
}

/** What Lua says about a bad escape, and the text that it quotes. */
export function describeBadEscape(problem: string, before: string, sequence: string, dialect: Dialect) {
  if (dialect.version === "5.1") return { text: "escape sequence too large", quoted: before };
  if (dialect.version === "jit") return { text: "invalid escape sequence", quoted: before };
  return { text: problem, quoted: dialect.version === "5.2" ? sequence : before + sequence };
}

function decimalEscape(source: string, start: number, dialect: Dialect): Escape {
  const digits = matchAt(/\d{1,3}/y, source, start);
  const end = start + digits.length;
  if (Number(digits) <= 255) return { end, bytes: String.fromCharCode(Number(digits)) };
  return { end: dialect.version === "5.2" ? end : end + 1, problem: "decimal escape too large" };
}

function hexadecimalEscape(source: string, start: number): Escape {
  const digits = matchAt(/[\da-f]{0,2}/iy, source, start);
  if (digits.length < 2) return { end: start + digits.length + 1, problem: "hexadecimal digit expected" };
  return { end: start + 2, bytes: String.fromCharCode(Number.parseInt(digits, 16)) };
}

function unicodeEscape(source: string, start: number, dialect: Dialect): Escape {
  if (source[start] !== "{") return { end: start + 1, problem: "missing '{'" };
  let end = start + 1;
  const digits = matchAt(/[\da-f]*/iy, source, end);
  if (digits === "") return { end: end + 1, problem: "hexadecimal digit expected" };
  let codePoint = 0;
  for (const digit of digits) {
    codePoint = codePoint * 16 + Number.parseInt(digit, 16);
    end++;
    if (codePoint > dialect.maxCodePoint) return { end, problem: "UTF-8 value too large" };
  }
  if (source[end] !== "}") return { end: end + 1, problem: "missing '}'" };
  if (dialect.version === "jit" && codePoint >= 0xd800 && codePoint < 0xe000) {
    return { end, problem: "invalid escape sequence" };
  }
  return { end: end + 1, bytes: encodeCodePoint(codePoint) };
}

/** UTF-8 as first defined: up to six bytes, surrogates included. */
function encodeCodePoint(codePoint: number): string {
  if (codePoint < 0x80) return String.fromCharCode(codePoint);
  const tail: number[] = [];
  let rest = codePoint;
  do {
    tail.unshift(0x80 | (rest & 0x3f));
    rest >>= 6;
  } while (rest > 0x3f >> tail.length);
  return String.fromCharCode(((0xff80 >> tail.length) & 0xff) | rest, ...tail);
}
