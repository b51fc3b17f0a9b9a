// How much reflection the compiler switches on by itself.

import { expect, test } from "vitest";
import { analyseModule } from "../../src/compile.ts";

const strengthOf = (source, lua) => analyseModule(source, { lua }).facts.reflection.strength;

test.for([
  ["return debug.traceback(), debug.getinfo(2, 'Sl').currentline", undefined],
  ["return debug.getinfo(1, 'f').func", undefined],
  ["local canSave = debug and debug.getlocal if canSave then print 'debug.getlocal(1, 1)' end", undefined],
  ["if setfenv then setfenv(..., {}) end", undefined],
  ["local t = {} t.hook, t.mask = debug.gethook() debug.sethook() debug.sethook(t.hook, t.mask)", undefined],
  ["local vm = {} function vm.getlocal() end return vm.getlocal(1, 1)", undefined],
  ["return require('tools').getlocal(1, 1)", "frames"],
  ["local function getupvalue() end return getupvalue(debug)", undefined],
  ["return function() return require('compat').getfenv(2) end", undefined],
  ["return debug.getupvalue(..., 1)", "upvalues"],
  ["local set = debug and debug.setupvalue or print set(..., 1, 2)", "upvalues"],
  ["return pcall(debug.upvalueid, ..., 1)", "upvalues"],
  ["local tools = { peek = debug.getupvalue } return tools.peek(..., 1)", "upvalues"],
  ["peek = debug and debug.getlocal return peek(1, 1)", "frames"],
  ["return { peek = debug.getlocal }, assert(debug.getlocal, 'needed')", undefined],
  ["local apply = ... return apply(debug.getupvalue, apply, 1)", "upvalues"],
  ["require('compat').setfenv(..., {})", "upvalues"],
  ["local setfenv = ... return function() setfenv(1, {}) end", "frames"],
  ["local get get = require('debug').getlocal return get(1, 1)", "frames"],
  ["debug.sethook(print, 'l')", "frames"],
  ["local info = debug.getinfo(2) return info.func", "frames"],
  ["pcall(function() error('past a library function', 3) end)", "frames"],
  ["local function check() error('blame', 3) end return function() check() end", undefined],
  ["local function check() error('blame', 3) end return function() return check() end", undefined],
  ["local function check() error('blame', 3) end return { check }", undefined],
])("`%s` needs: %s", ([source, strength]) => {
  expect(strengthOf(source)).toBe(strength);
});

test("in 5.1 only the environment of an outer level needs frames", () => {
  expect(strengthOf("setfenv(1, {}) setfenv(print, {})", "5.1")).toBeUndefined();
  expect(strengthOf("setfenv(2, {})", "5.1")).toBe("frames");
});

test("a whole program in one file does not keep frames for a hook behind a switch", () => {
  const program = `-- ${"long ".repeat(50_000)}\n`;
  const switched = "if TRACE then debug.sethook(print, 'l') end";
  expect(strengthOf(switched)).toBe("frames");
  expect(strengthOf(program + switched)).toBeUndefined();
  expect(strengthOf(`${program}debug.sethook(print, 'l')`)).toBe("frames");
});
