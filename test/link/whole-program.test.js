// What a build concludes from seeing a whole program, and that the program still does what Lua does.

import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { analyseModule } from "../../src/compile.ts";
import { examineProgram } from "../../src/link/program/whole-program.ts";
import { build } from "../support/building.js";
import { folderWith } from "../support/moonlift.js";

const examine = (...sources) => examineProgram(sources.map((source) => analyseModule(source)));
const isUsed = (name, ...sources) => examine(...sources).uses[name] ?? true;

test.for([
  ["tableLoops", "for k in ipairs(...) do end", "for k in _G.pairs(...) do end"],
  ["closing", "for k in ipairs(...) do end", "for k in (...)() do end"],
  ["closing", "for k in 1, 2, 3 do end", "for k in 1, 2, 3, 4 do end"],
  ["closing", "local x <const> = 1", "local x <close> = nil"],
  ["yielding", "return pcall(...)", "return require((...)())"],
  ["js", "return require [[lfs]]", "return require [[js]]"],
  ["finalizers", "return { __mode = [[k]] }", "return { __gc = print }"],
  ["finalizers", "return { __mode = [[k]] }", "return collectgarbage"],
  ["collecting", "return { __gc = print }", "return _G[...]"],
  ["requiring", "return 1", "return package.loaded.x"],
  ["files", "io.write(io.read())", "for line in io.lines(...) do end"],
  ["files", "return os.clock", "return os"],
  ["commands", "return io.open", "return io.popen"],
  ["floatFormats", "return ('%d'):format(...)", "return ('%g'):format(...)"],
  ["rareFormats", "local f = '%x' return f:format(...)", "local f = '%x' f = ... return f:format(1)"],
  ["rareFormats", "return string.format('%f', ...)", "return string.format(...)"],
  ["faultyFormats", "return ('%5s'):format(...)", "return ('%05s'):format(...)"],
  ["unknownPatterns", "return (...):match '%d'", "return pcall(string.match, ..., '%d')"],
  ["unknownPatterns", "return (...):match '%d'", "return (...).match"],
  ["unknownPatterns", "return (...):match '%d'", "return (...):match '(%d'"],
  ["unknownPatterns", "local t, k = ... if t[k] then end", "local t, k = ... return t[k]"],
  ["unknownPatterns", "return getmetatable(getmetatable(...)) == nil", "return (getmetatable(...))"],
  ["unknownPatterns", "return setmetatable(...)", "return { getmetatable(...) }"],
])("%s is not used by `%s`, but by `%s`", ([name, without, withIt]) => {
  expect([isUsed(name, without), isUsed(name, withIt), isUsed(name, without, withIt)]).toEqual([
    false,
    true,
    true,
  ]);
});

test.for([
  ["boxedIntegers", "jit", "return bit.band(...) == 1", "return 1ULL"],
  ["boxedIntegers", "jit", "return jit.version", "return require 'string.buffer'"],
  ["stringBuffers", "jit", "return 1LL, require 'table.new'", "return pcall(require, 'string.buffer')"],
  ["stringBuffers", "jit", "return require('plugins.' .. ...)", "return require((...)())"],
  ["closing", "5.5", "for k in ipairs(...) do end", "for k in pairs(...) do end"],
])("%s under %s is not used by `%s`, but by `%s`", ([name, lua, without, withIt]) => {
  const usedBy = (source) => examineProgram([analyseModule(source, { lua })]).uses[name] ?? true;
  expect([usedBy(without), usedBy(withIt)]).toEqual([false, true]);
});

test("one module's assignment counts against another's loop and library", () => {
  const loop = "for k in pairs(...) do print(math.pi, os.time) end";
  expect(isUsed("closing", loop, "function pairs() end")).toBe(true);
  expect([...examine(loop, "math = ...").profileOf({}).plainLibraries]).toEqual(["os"]);
});

test.for(["_G[...] = 1", "local _ENV = ...", "return debug.sethook", "pcall(require, '_G')", "return load"])(
  "after `%s` a global may be anything",
  (source) => expect(examine("return x", source).profileOf({}).hasPlainGlobals).toBe(false),
);

describe.concurrent("a package", () => {
  const twoFunctions = `
    return { add = function(a, b) return a + b end, greet = function(name) return "Hi " .. name end }`;
  const withLoop = `
    local M = {}
    function M.add(a, b) return a + b end
    function M.greet(name) return "Hi " .. string.upper(name) end
    function M.range(list)
      local low, high = list[1], list[1]
      for i = 2, #list do low, high = math.min(low, list[i]), math.max(high, list[i]) end
      return low, high
    end
    return M`;
  const withText = `
    local M = {}
    function M.slug(title) return (title:lower():gsub("%s+", "-")) end
    function M.total(items)
      local cents = 0
      for _, item in ipairs(items) do
        if item.cents < 0 then error("negative price") end
        cents = cents + item.cents * (item.count or 1)
      end
      return string.format("%d items: %.2f", #items, cents / 100)
    end
    return M`;

  test.for([
    ["two functions", 17_500, twoFunctions],
    ["a loop and three library functions", 19_000, withLoop],
    ["formats, patterns and errors", 24_000, withText],
  ])("with %s is at most %d bytes, minified and gzipped", async ([, limit, source]) => {
    const folder = folderWith({ "small.lua": source });
    const { files, compilerNote } = await build(folder, "small.lua", { minify: true });
    expect(gzipSync(files["index.js"]).length).toBeLessThanOrEqual(limit);
    expect(files["index.js"]).not.toMatch(/\beval\b|\bimport\b/);
    expect(compilerNote).toBeUndefined();
  });
});
