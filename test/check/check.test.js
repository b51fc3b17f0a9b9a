import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check } from "../../src/check/check.ts";
import { mutationsOf } from "../syntax/mutations.js";
import { numbered, samples } from "../syntax/samples.js";

const said = (input, options) =>
  check(input, options).map(({ message, hint }) => (hint ? `${message}; ${hint}` : message));
const program = (files) => Object.entries(files).map(([filename, source]) => ({ filename, source }));

test("a finding has a place, a code and a frame", () => {
  expect(check("local count = 1\nprint('é', coutn, count)", { filename: "a.lua" })).toEqual([
    {
      filename: "a.lua",
      line: 2,
      column: 12,
      endLine: 2,
      endColumn: 17,
      code: "undefined-variable",
      message: "undefined variable 'coutn'",
      hint: "did you mean 'count'?",
      frame: " 2 | print('é', coutn, count)\n   |            ^^^^^",
    },
  ]);
});

test("a file that cannot be read as Lua does not stop the others", () => {
  const files = program({
    "a.lua": "x = = 1",
    "b.lua": Buffer.from("\x1bLuaT"),
    "c.lua": "goto a",
    "d.lua": "f()",
  });
  expect(check(files).map(({ filename, column, code }) => [filename, column, code])).toEqual([
    ["a.lua", 5, "syntax-error"],
    ["b.lua", 1, "not-lua"],
    ["c.lua", 1, "syntax-error"],
    ["d.lua", 1, "undefined-function"],
  ]);
});

test("wrong input is refused", () => {
  expect(() => check(42)).toThrow("check takes a string");
  expect(() => check("", { lua: "6" })).toThrow("unknown Lua version");
});

describe("undefined names", () => {
  test.each([
    ["pritn(1)", "call to undefined function 'pritn'; did you mean 'print'?"],
    ["total = 1 if Total then end", "undefined variable 'Total'; did you mean 'total'?"],
    ["do local _hidden end return _hiden", "undefined variable '_hiden'"],
    ["return string.formt('')", "unknown field 'string.formt'; did you mean 'format'?"],
    ["local t = table return t.push", "unknown field 'table.push'"],
    ["return ('a'):uper()", "unknown field 'string.uper'; did you mean 'upper'?"],
    ["local s = 'a' return s:trim()", "unknown field 'string.trim'"],
    [
      "return unpack({})",
      "call to undefined function 'unpack'; it is standard with --lua 5.1 or --lua 5.2 or --lua jit",
    ],
    ["return table.getn({})", "unknown field 'table.getn'; it is standard with --lua 5.1 or --lua jit"],
    ["if unpack then return qqq end", "undefined variable 'qqq'"],
  ])("%s", (source, finding) => {
    expect(said(source)).toEqual([finding]);
  });

  test.each([
    "function f() return later end later = 1",
    "_G.a = 1 _G['b'] = 2 rawset(_G, 'c', 3) _ENV.d = 4 return a, b, c, d, _G.optional",
    "function string.trim(s) return s end return string.trim(''), (''):trim()",
    "local string = {} return string.anything",
    "return package.loaded.anything, io.stdout.write, arg.n",
    "local _ENV = {} return anything",
    "_ENV = {} return anything",
    "return (unpack or table.unpack)({}), jit and jit.version",
    "if _VERSION == 'Lua 5.1' then setfenv(print, {}) end",
    "local old = _VERSION < 'Lua 5.2' return old and loadstring('')",
    "return rawget(_G, 'DEBUG') and DEBUG",
  ])("nothing in %s", (source) => {
    expect(said(source)).toEqual([]);
  });

  test("the library is the dialect's", () => {
    expect(said("return unpack, setfenv, bit.band, jit.os", { lua: "jit" })).toEqual([]);
    expect(check("return utf8, table.unpack", { lua: "5.1" })).toHaveLength(2);
    expect(said("module('m') return m, _M", { lua: "5.1" })).toEqual([]);
    expect(said("setfenv(1, {}) return anything", { lua: "5.1" })).toEqual([]);
  });

  test("another file or the host can define a global", () => {
    const files = program({ "a.lua": "return shared, love.draw, table.clone", "b.lua": "shared = 1" });
    expect(said(files, { globals: ["love", "table.clone"] })).toEqual([]);
  });

  test("a required module can install globals under computed names", () => {
    const files = program({
      "lib.lua": "local M = { helper = 1 } for k, v in pairs(M) do _G[k] = v end return M",
      "user.lua": "require 'lib' return helper, zebra",
      "other.lua": "return helper",
    });
    expect(said(files)).toEqual(["undefined variable 'zebra'", "undefined variable 'helper'"]);
  });
});

describe("unused locals", () => {
  test.each([
    ["local a, b = 1, 2 return b", "unused local 'a'"],
    ["local a a = 1", "local 'a' is assigned but never read"],
    ["local function f() f() end", "unused local function 'f'"],
  ])("%s", (source, finding) => {
    expect(said(source)).toEqual([finding]);
  });

  test("some locals are there for a reason", () => {
    expect(said("local _, _a, f <close> = nil for i, v in next, {} do end return function(p) end")).toEqual(
      [],
    );
  });
});

describe("arguments", () => {
  const area = "local function area(w, h) return w * h end";
  const shape = "local M = {} function M.new(n) return -n end function M:grow(by) self.n = self.n + by end";

  test.each([
    [`${area} area(2)`, "too few arguments: 'area' needs 'h'"],
    [`${area} area()`, "too few arguments: 'area' needs 'w' and 'h'"],
    [`${area} area(1, 2, 3)`, "too many arguments: 'area' takes 2 arguments and gets 3"],
    [
      `${area} local function tile(a, b) return area(a, b) end tile(1)`,
      "too few arguments: 'tile' needs 'b'",
    ],
    [`${shape} M:grow()`, "too few arguments: 'grow' needs 'by'"],
    [
      `${shape} M.grow(1)`,
      "too few arguments: 'M.grow' needs 'by'; it is a method: did you mean to call it with ':'?",
    ],
    [
      `${shape} M:new(1)`,
      expect.stringMatching(/^too many arguments: 'new' takes 1 argument and gets 2; .*':'/),
    ],
    ["local f f = function(s) return #s end f()", "too few arguments: 'f' needs 's'"],
    [
      "function f(a, b) if a then return b.x else return b() end end f(1)",
      "too few arguments: 'f' needs 'b'",
    ],
    ["function f(a, b) if a < 0 then return 0 end return a * b end f(1)", "too few arguments: 'f' needs 'b'"],
    ["function f(a) if not a then error('a') end return a .. '' end f()", "too few arguments: 'f' needs 'a'"],
    ["function f(s) return string.upper(s) end f()", "too few arguments: 'f' needs 's'"],
    ["string.rep('a')", "too few arguments: 'string.rep' needs 'n'"],
    ["local floor = math.floor floor(1, 2)", "too many arguments: 'floor' takes 1 argument and gets 2"],
    ["setmetatable({})", "too few arguments: 'setmetatable' needs 'metatable'"],
  ])("%s", (source, finding) => {
    expect(said(source)).toEqual([finding]);
  });

  test.each([
    "function f(s, mark) return s .. (mark or '!') end f('')",
    "function f(s, mark) if mark then return s .. mark end end f('')",
    "function f(s, mark) if mark == nil then return s end return s .. mark end f('')",
    "function f(s, mark) mark = mark or '!' return s .. mark end f('')",
    "function f(t) return t and t.x end f()",
    "function f(kind, n) if kind == 'none' then return end return n + 1 end f('none')",
    "function f(s, j) print(j, tostring(j), { j }) return string.sub(s, 1, j) end f('')",
    "function f(n) return f(n) end f()",
    "function f(a, ...) return a + 1 end f(1, 2, 3)",
    "function hook() end hook(1)",
    `${area} area(...) area(table.unpack({}))`,
    `${area} area = print area(1)`,
    "function f(t) if not t.run then t.run = function() return 1 end end t.run(1) end",
    "function tostring(a, b) return a, b end tostring(1, 2)",
  ])("nothing in %s", (source) => {
    expect(said(source)).toEqual([]);
  });

  test("functions are followed into other files", () => {
    const files = program({
      "lib/geometry/init.lua": "return { area = function(w, h) return w * h end }",
      "globals.lua": "function half(n) return n / 2 end",
      "main.lua": "local geometry = require 'geometry' geometry.area(1) half()",
    });
    expect(said(files)).toEqual([
      "too few arguments: 'geometry.area' needs 'h'",
      "too few arguments: 'half' needs 'n'",
    ]);
  });

  test("signatures are the dialect's", () => {
    expect(["5.1", "5.4"].map((lua) => check("string.rep('a', 2, ',')", { lua }).length)).toEqual([1, 0]);
  });
});

test.each([
  ["f() -- moonlift: ignore\ng()", [2]],
  ["-- moonlift: ignore\nf()\ng()", [3]],
  ["f() -- moonlift: ignore unused-local\ng() -- moonlift: ignore unused-local, undefined-function", [1]],
  ["f() -- luacheck: ignore 113", []],
  ["-- moonlift: globals f, g\nf() g()\nh()", [3]],
])("comments in %j leave findings on lines %j", (source, lines) => {
  expect(check(source).map((finding) => finding.line)).toEqual(lines);
});

describe("module and require", () => {
  const lua = "5.1";

  test.each(['"geo.units"', "..."])("module(%s) puts a file's globals in a table of that name", (name) => {
    const files = program({
      "src/geo/units.lua": `module(${name}, package.seeall)
        function feet(cm) return inches(cm) / 12, _NAME, _M.inches(), offset end
        function inches(cm) return cm / 2.54 end
        _M.offset = 1`,
      "main.lua": 'local units = require "geo.units"\nprint(geo.units.feet(1), units.feet(1, 2), inches(1))',
    });
    expect(said(files, { lua })).toEqual([
      "too few arguments: '_M.inches' needs 'cm'",
      "too many arguments: 'units.feet' takes 1 argument and gets 2",
      "call to undefined function 'inches'",
    ]);
  });

  test("a module from elsewhere may make its global, up to 5.1", () => {
    const source = 'require "socket.http"\nreturn socket.http';
    expect([said(source, { lua }), said(source)]).toEqual([[], ["undefined variable 'socket'"]]);
  });

  test("LuaJIT's table.new and table.clear come with their require", () => {
    const use = "table.clear(table.new(16, 0))";
    expect(said(`require "table.new" pcall(require, "table.clear") ${use}`, { lua: "jit" })).toEqual([]);
    expect(said("return table.new or print", { lua: "jit" })).toEqual([]);
    expect(said(`require "table.new" ${use}`, { lua: "jit" })).toEqual([
      `unknown field 'table.clear'; LuaJIT has it after require "table.clear"`,
    ]);
  });
});

test("long chains, cycles of modules and many findings are no trouble", () => {
  const files = program({
    "a.lua": "return require 'b'",
    "b.lua": "return require 'a'",
    "c.lua": `function f(x) return x${" or x.y().z + 1".repeat(10_000)} end f() require('a').g(unpack${".b".repeat(20_000)})`,
    "d.lua": `return {${numbered(5000, (index) => `name${index}`, ",")}}`,
  });
  expect(check(files)).toHaveLength(5001);
});

test("mutated sources never make it throw", () => {
  const property = fc.property(mutationsOf(samples), (source) =>
    check(source).every(({ line }) => line >= 1),
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
