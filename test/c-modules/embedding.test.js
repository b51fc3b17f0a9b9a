// The built-in C modules in an embedded state: its dialects, its lack of files, and its limits.

import { describe, expect, test } from "vitest";
import { luaVersions } from "../../runtime/versions.ts";
import { nodeHost } from "../../src/embed/node.ts";
import { createLua } from "../../src/index.ts";
import { folderWith } from "../support/moonlift.js";

const resultsOf = (source, options) => createLua(options).load(source).all();

test.each(luaVersions)("Lua %s has them all", (lua) => {
  const source = `
    local lpeg, re, cjson, term = require "lpeg", require "re", require "cjson", require "term"
    local numbers = lpeg.Ct(("," * (lpeg.R"09"^1 / tonumber) * #lpeg.P(0))^0)
    return cjson.encode(numbers:match ",1,20"), re.gsub("moon", "'o'+", "%0%0"), require "cjson.safe".decode "[",
      term.colors.red "x", require "system".monotime() > 0, require "lfs" == lfs`;
  expect(resultsOf(source, { lua })).toEqual(["[1,20]", "moooon", undefined, "\x1b[31mx\x1b[0m", true, true]);
});

test("an entry of `modules` wins", () => {
  const modules = { lpeg: "return 'mine'", cjson: { own: true } };
  const source = "return require 'lpeg', require 'cjson'.own, (require 're'.match('a', '{.}'))";
  expect(resultsOf(source, { modules })).toEqual(["mine", true, "a"]);
});

test("states share no settings", () => {
  createLua().run("require 'cjson'.encode_max_depth(1) require 'lpeg'.P = nil");
  expect(resultsOf("return require 'cjson'.encode {{1}}, type(require 'lpeg'.P)")).toEqual([
    "[[1]]",
    "function",
  ]);
});

test("lfs has files only with a host", () => {
  const globals = { folder: folderWith({ "a.txt": "abc" }) };
  const source = "return require 'lfs'.attributes(folder .. '/a.txt', 'size')";
  expect(resultsOf(source, { globals, host: nodeHost() })).toEqual([3]);
  expect(resultsOf(source, { globals })).toEqual([undefined, expect.stringContaining("has no files"), 38]);
  const lua = createLua({ globals });
  expect(lua.run("return require 'lfs'.mkdir(folder .. '/new') or lfs.currentdir()")).toBeUndefined();
  expect(() => lua.run("lfs.dir(folder)")).toThrow("has no files");
  expect(() => lua.run("require 'system'.sleep(60)")).toThrow("cannot sleep");
});

describe("what LPeg 1.1 added", () => {
  const match = (pattern, subject) =>
    resultsOf(`local _ENV = require "lpeg" return (${pattern}):match "${subject}"`);

  test("ranges of code points", () => {
    expect(match("C(utfR(0x3b1, 0x3c9)^1) * Cp()", "αβγ!")).toEqual(["αβγ", 7]);
    expect(match("utfR(0, 0x10ffff)^0", "é\\xc0\\x80")).toEqual([3]);
  });

  test("accumulators", () => {
    expect(match("C(1) * (C(1) % function(sum, next) return next .. sum end)^0", "abc")).toEqual(["cba"]);
    expect(() => match("P(1) % type", "a")).toThrow("no previous value");
  });
});

test("a pattern that a loop has built does not overflow the stack", () => {
  const source = `
    local words = require "lpeg".P(false)
    for index = 1, 8000 do words = words + ("w" .. index .. ";") end
    return words:match "w7999;"`;
  expect(resultsOf(source)).toEqual([7]);
});

const doubled = (start, step) => `local x = ${start} for _ = 1, 21 do x = ${step} end`;
const endless = {
  backtracking: `P{ "a" * V(1) * "b" + "a" * V(1) * "c" + "" }:match(("a"):rep(60))`,
  "back captures": `local x = Cg(1, 0) for n = 1, 60 do x = x * Cg(Cb(n - 1) * Cb(n - 1) / 1, n) end match(x * Cb(60), "a")`,
  compiling: `${doubled("P'ab'", "C(x) * -x")} x:match ""`,
  encoding: `${doubled("{ 'abcdefgh' }", "{ x, x, x, x }")} require "cjson.safe".encode(x)`,
};
const hungry = {
  captures: `((Cp() * Cp() * Cp() * 1)^0 / 0):match(("a"):rep(2e5))`,
  substitution: `Cs((P(1) / ("x"):rep(1e4))^0):match(("a"):rep(1e4))`,
  decoding: `require "cjson.safe".decode("[" .. ("{},"):rep(1e5) .. "1]")`,
};
const overruns = [
  ...Object.entries(endless).flatMap(([name, source]) => [
    [name, "steps", 1e5, source],
    [name, "milliseconds", 50, source],
  ]),
  ...Object.entries({ ...hungry, compiling: endless.compiling }).map(([name, source]) => [
    name,
    "bytes",
    2e6,
    source,
  ]),
];

test.for(overruns)("%s is stopped by the limit on %s", ([, limit, amount, source]) => {
  const lua = createLua({ [limit]: amount });
  lua.run("for name, value in pairs(require 'lpeg') do _G[name] = _G[name] or value end");
  expect(() => lua.run(`pcall(function() ${source} end)`)).toThrow(expect.objectContaining({ limit }));
  expect(lua.run("return C'a':match 'a'")).toBe("a");
});
