// Windows, played through the host interface: text mode, and C's numbers for libuv's errors.

import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { nodeHost } from "../../../runtime/host/node.ts";
import { systemCall } from "../../../runtime/host/node-calls.ts";
import { attempt } from "../../../runtime/host/system-failure.ts";
import { TextReader } from "../../../runtime/host/text-mode.ts";
import { createLua } from "../../../src/index.ts";
import { folderWith } from "../../support/moonlift.js";

/** Runs a chunk in which `name` is a file with this content. */
function onPlatform(platform, content, source) {
  const name = join(folderWith({ "file.txt": content }), "file.txt");
  const host = { ...nodeHost(), system: { ...nodeHost().system, platform } };
  const result = createLua({ host, libraries: ["base", "io"], globals: { name } }).run(source);
  return { result, content: readFileSync(name, "latin1") };
}

const reading = `
  local lines = {}
  for line in io.lines(name) do lines[#lines + 1] = line end
  return { lines, io.open(name):read("a"), io.open(name, "rb"):read("a"), io.input(name):read("L") }`;

test("text mode reads CR LF as a line end, and binary mode does not", () => {
  const content = "one\r\nt\rwo\r\r\nthree\n";
  const { result } = onPlatform("Windows", content, reading);
  expect(result).toEqual([["one", "t\rwo\r", "three"], "one\nt\rwo\r\nthree\n", content, "one\n"]);
});

test("other systems have no text mode", () => {
  expect(onPlatform("Linux", "a\r\n", reading).result).toEqual([["a\r"], "a\r\n", "a\r\n", "a\r\n"]);
});

test("text mode writes CR LF, and positions count the bytes of the file", () => {
  const source = `
    io.open(name, "ab"):write("three\\n"):close()
    local file = io.open(name, "r+")
    file:read("l")
    local second = file:seek()
    file:write("2\\n")
    local after = file:seek()
    file:seek("set", second)
    return { second, after, file:read("a") }`;
  expect(onPlatform("Windows", "one\r\nb\r\n", source)).toEqual({
    result: [5, 8, "2\nthree\n"],
    content: "one\r\n2\r\nthree\n",
  });
});

test("a line end may be split between two pieces", () => {
  const piece = fc.string({ unit: fc.constantFrom("a", "\r", "\n"), minLength: 1, maxLength: 4 });
  const property = fc.property(fc.array(piece), fc.nat(20), (pieces, count) => {
    const waiting = [...pieces];
    const reader = new TextReader(() => waiting.shift() ?? "");
    const whole = pieces.join("");
    const head = reader.take(count);
    const position = whole.length - waiting.join("").length - reader.lookahead;
    expect(whole.slice(0, position).replaceAll("\r\n", "\n")).toBe(head);
    expect(head + reader.take(Infinity)).toBe(whole.replaceAll("\r\n", "\n"));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.for([
  ["ENOENT", -4058, "no such file or directory", 2, "No such file or directory"],
  ["EEXIST", -4075, "file already exists", 17, "File exists"],
  ["EMFILE", -4066, "too many open files", 24, "Too many open files"],
  ["ENOTEMPTY", -4051, "directory not empty", constants.errno.ENOTEMPTY, "Directory not empty"],
  ["EPERM", -4048, "operation not permitted", 13, "Permission denied"],
  ["EOF", -4095, "end of file", 32, "Broken pipe"],
])("libuv's %s gets C's number", ([name, errno, words, code, message]) => {
  const failing = () => {
    throw Object.assign(new Error(`${name}: ${words}, open 'x'`), { code: name, errno });
  };
  expect(attempt(() => systemCall(failing))).toEqual({ code, message });
});
