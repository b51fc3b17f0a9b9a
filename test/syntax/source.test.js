import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dialectOf } from "../../src/syntax/dialect.ts";
import { parseChunk } from "../../src/syntax/parser.ts";
import { LineIndex, sourceBytes, sourceText } from "../../src/syntax/source.ts";
import { locateErrors } from "../../src/syntax/syntax-error.ts";

const text = "-- é\nlocal s = [[a\n😀]]\nreturn s\n";
const utf16 = (source) => Buffer.from(source, "utf16le");

function summary(input) {
  const { statements } = parseChunk(sourceBytes(input), dialectOf()).body;
  return { lines: statements.map((statement) => statement.line), value: statements[0].values[0].value };
}

describe("sourceBytes", () => {
  test.each([
    ["a string", text],
    ["a string with a mark", `\ufeff${text}`],
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16(text)],
    ["UTF-16LE with a mark", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(text).swap16()],
    ["UTF-16BE with a mark", utf16(`\ufeff${text}`).swap16()],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["LFCR", text.replaceAll("\n", "\n\r")],
    ["a shebang", text.replace("-- é", "#!/usr/bin/env lua")],
    ["a mark, a shebang and CR", `\ufeff#!lua${text.slice(4).replaceAll("\n", "\r")}`],
    ["no last newline", text.trimEnd()],
  ])("reads %s", (_name, input) => {
    expect(summary(input)).toEqual({ lines: [2, 4], value: "a\n\xf0\x9f\x98\x80" });
  });

  test("keeps every byte of strings and comments", () => {
    const bytes = 'x = "\xe9\x80\0\x01" -- \xff\x1b';
    expect(sourceBytes(Buffer.from(bytes, "latin1"))).toBe(bytes);
    expect(sourceBytes(new Uint8Array())).toBe("");
  });

  test.each([
    ["\x1bLuaT\0\x19\x93", "precompiled Lua bytecode"],
    ["#!/usr/bin/luajit\n\x1bLJ\x02", "precompiled Lua bytecode"],
    ["\x89PNG\r\n\x1a\n\0\0", "binary file"],
    ["\x7fELF\x02\x01", "binary file"],
    ["PK\x03\x04", "binary file"],
    ["\0\0\0\0", "binary file"],
  ])("refuses %j in one line", (bytes, cause) => {
    expect(() => sourceBytes(Buffer.from(bytes, "latin1"), "a.lua")).toThrow(
      new RegExp(`^a.lua: not Lua text: .*${cause}.*$`),
    );
  });
});

describe("LineIndex", () => {
  test("agrees with counting in the text", () => {
    const piece = fc.constantFrom("a", "\t", "é", "€", "😀", "\n", "\r\n", "x".repeat(40));
    const property = fc.property(fc.array(piece), fc.array(piece), (head, tail) => {
      const before = `-${head.join("")}-`;
      const lines = before.split("\n");
      const index = new LineIndex(sourceBytes(before + tail.join("")));
      expect(index.position(Buffer.byteLength(before))).toEqual({
        line: lines.length,
        column: lines.at(-1).length,
      });
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("reads what is not UTF-8 as Latin-1, and counts lines as Lua does", () => {
    const bytes = "a\n\rb\r\xe9\xa9x";
    expect(sourceText(bytes)).toBe("a\nb\né©x");
    expect(new LineIndex(bytes).position(7)).toEqual({ line: 3, column: 2 });
  });
});

describe("locateErrors", () => {
  function errorIn(source) {
    const bytes = sourceBytes(source);
    try {
      locateErrors("a.lua", bytes, () => parseChunk(bytes, dialectOf()));
    } catch (error) {
      return error;
    }
  }

  test("gives the place and a caret that lines up after tabs and accents", () => {
    expect(errorIn("x = 1\n\ty = 'é' 'ü'")).toMatchObject({
      message: "a.lua:2:10: unexpected symbol near ''ü''",
      reason: "unexpected symbol near ''\xc3\xbc''",
      filename: "a.lua",
      line: 2,
      column: 10,
      frame: " 2 | \ty = 'é' 'ü'\n   | \t        ^",
    });
  });

  test("points at the start of an unfinished string", () => {
    expect(errorIn("x = [[\n\n").message).toBe(
      "a.lua:1:5: unfinished long string (starting at line 1) near <eof>",
    );
  });

  test("clips long lines and tokens, and shows no control character", () => {
    const { message, frame } = errorIn(`x = 1${" + 1".repeat(9999)} "\x1b[2J${"y".repeat(9999)}"`);
    expect(message.length + frame.length).toBeLessThan(600);
    expect(message + frame).not.toContain("\x1b");
  });
});
