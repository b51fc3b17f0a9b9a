// What the compiler finds that a module requires, reaches and exports.

import { expect, test } from "vitest";
import { exportedNames } from "../../src/analysis/capabilities/outline.ts";
import { analyseModule } from "../../src/compile.ts";

const analyse = (source, lua) => analyseModule(source, { filename: "shop/cart.lua", lua });

test.for([
  ["return string.rep", "string string.rep"],
  ["local s = ... return s:rep(2)", "string.rep"],
  ["local t = {} return t:rep(2), t.format, { find = 1 }", ""],
  ["local m = require 'math' return m.pi", "math math.pi require"],
  ["local G = _G return G.print, rawget(_G, 'type'), _ENV.next", "_G next print rawget type"],
  ["return debug and debug.traceback", "debug debug.traceback"],
  ["local print = ... return print", ""],
  ["function string.trim() end", "string"],
  ["local string = compat and compat.string or string return string.rep", "string string.rep"],
  ["local m m = math return m.pi", "math math.pi"],
  ["local t = ... return t.dump, t:dump(), 'dump'", ""],
  ["if package and package.loaded and debug and load then end", "debug load package package.loaded"],
  ["local x = ... if x and type(x) == 'table' then return getmetatable(x) end", "getmetatable type"],
  [
    "local x = ... local kind, t = type(x), x if kind ~= 'table' then return end f(getmetatable(t))",
    "getmetatable type",
  ],
  ["local load, arg = load, _G.arg", "_G arg load"],
  ["return setmetatable({}, getmetatable(...)).x, getmetatable(...).__name", "getmetatable setmetatable"],
  ["_G[...] = 1 package.loaded[...] = 2", "_G package package.loaded"],
])("`%s` names only: %s", ([source, expected]) => {
  const { named, whole, reachesLoad } = analyse(source).use;
  expect([[...named].sort().join(" "), whole.size, reachesLoad]).toEqual([expected, 0, undefined]);
});

test.for([
  ["return math[...]", "math"],
  ["for name in pairs(table) do end", "table"],
  ["local m = math m = m or {} return m", "math"],
  ["local _ENV = utf8", "utf8"],
  ["return pcall(require, 'os')", "os"],
  ["for name in pairs(getmetatable(...).__index) do end", "string"],
  ["return { getmetatable }", "string"],
  ["local x = ... if type(x) == 'table' then x = x.name return getmetatable(x) end", "string"],
  ["local x = ... if type(x) == 'table' or x then return getmetatable(x) end", "string"],
  ["return package.loaded.os", "os"],
  ["return getmetatable ''", "string"],
  ["local s, name = ... return s[name](s)", "string"],
  ["return ('')[...]", "string"],
])("`%s` needs all of %s", ([source, library]) => {
  expect([...analyse(source).use.whole]).toEqual([library]);
});

test.for([
  "return load",
  "return _G[...]",
  "return _ENV",
  "local G = _G return G.dofile",
  "return setmetatable({}, { __index = _G })",
  "return rawget(_G, ...)",
  "return rawset(_G, 'x', 1)",
  "return require '_G'",
  "for name in pairs(package.loaded) do end",
  "return debug.getregistry()",
  "local run = loadstring or load return run(...)",
  "local s = string return s.dump(...)",
  "return { string }, 'dump'",
  `return _G${"._G".repeat(50)}.load`,
])("`%s` reaches load", (source) => {
  expect(analyse(source).use.reachesLoad).toBeDefined();
});

test.for([
  ["require 'a'", "a certain"],
  ["local r = require local name = 'a' .. '.b' r(name)", "a.b certain"],
  ["if x then require 'a' end", "a possible"],
  ["return function() return _G.require('a') end", "a possible"],
  ["local x = y or require 'a'", "a possible"],
  ["pcall(require, 'a')", "a protected"],
  ["local pcall = compat and compat.pcall or pcall pcall(require, 'a')", "a protected"],
  ["pcall(function() require 'a' end)", "a protected"],
  ["require(... .. '.line')", "shop.cart.line certain"],
  ["local base = (...):match '(.-)[^.]+$' require(base .. 'money')", "shop.money certain"],
  [
    "local base = ... and string.gsub(..., '%.cart$', '') or '' require(base .. '.money')",
    "shop.money certain",
  ],
  ["require((...):sub(1, -#'cart' - 1) .. 'money')", "shop.money certain"],
])("`%s` requires %s", ([source, expected]) => {
  const { known, computed } = analyse(source).requires;
  expect([known.map(({ name, need }) => `${name} ${need}`), computed]).toEqual([[expected], []]);
});

test.for([
  ["return function(...) require(...) end", ""],
  ["require('rules.' .. name)", "rules."],
  ["local name = 'a' name = 'b' require(name)", ""],
  ["return { require }", ""],
  ["require((...):match '(')", ""],
])("`%s` computes a name that starts with '%s'", ([source, prefix]) => {
  expect(analyse(source).requires).toMatchObject({ known: [], computed: [{ prefix }] });
});

test.for([
  ["return { a = 1, ['b'] = 2, 3, ['c d'] = 4 }", "a b"],
  ["local M = { a = 1 } M.b = 2 function M.c() end function M:d() end return M", "a b c d"],
  ["local M = {} local N = M N.new = 1 return setmetatable(M, {})", "new"],
  ["local M = { default = 1, ['then'] = 2, __index = 3, gone = 4 } M.gone = nil return M", ""],
  ["module(...) function area() end", "area"],
])("`%s` exports: %s", ([source, expected]) => {
  expect(exportedNames(analyse(source, "5.1").outlines.result).join(" ")).toBe(expected);
});
