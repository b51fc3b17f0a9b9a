// Embedded states: options, isolation and the step budget.

import { fileURLToPath } from "node:url";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { nodeHost } from "../../src/embed/node.ts";
import { createLua, LuaError, LuaSyntaxError, StepLimitError, toJS } from "../../src/index.ts";

describe("options", () => {
  test("dialect, libraries, globals and modules", () => {
    const lua = createLua({
      lua: "5.1",
      libraries: ["base", "math"],
      globals: { limit: 3, load: undefined },
      modules: { twice: "return function(x) return 2 * x end", config: { depth: 2 } },
    });
    expect(lua.load("return _VERSION, string, load, require 'twice'(limit)").all()).toEqual([
      "Lua 5.1",
      undefined,
      undefined,
      6,
    ]);
    expect(lua.require("config").depth).toBe(2);
  });

  test("print gets lines, and may fail", () => {
    const lines = [];
    const print = (line) => (line === "bad" ? JSON.parse("") : lines.push(line));
    createLua({ print }).run("print('é', 1) print((pcall(print, 'bad'))) print()");
    expect(lines).toEqual(["é\t1", "false", ""]);
  });

  test.each([
    [{ step: 5 }, 'unknown option "step"'],
    [{ steps: Number.NaN }, '"steps" must be a positive number'],
    [{ libraries: ["socket"] }, 'unknown library "socket"'],
    [{ lua: "6" }, "5.4"],
  ])("%o is refused", (options, message) => {
    expect(() => createLua(options)).toThrow(message);
  });

  test("a host gives it files", () => {
    const lua = createLua({ libraries: ["base", "io"], host: nodeHost() });
    expect(lua.load("return io.lines(...)()")(fileURLToPath(import.meta.url))).toMatch(
      /^\/\/ Embedded states/,
    );
  });

  test("a syntax error has its place", () => {
    const run = () => createLua().run("x =\n= 1", { filename: "rules.lua" });
    expect(run).toThrow(LuaSyntaxError);
    expect(run).toThrow("rules.lua:2:1");
  });
});

describe("isolation", () => {
  test("states share no global, library or string metatable", () => {
    const [one, other] = [createLua(), createLua()];
    one.run("x = 1 string.upper = nil getmetatable('').__index = function() return 'mine' end");
    one.globals.ask = other.load("return x, ('a'):upper()").all;
    expect(toJS(one.run("return {ask()[2], ('a').upper}"))).toEqual(["A", "mine"]);
    expect(other.globals.x).toBeUndefined();
  });

  test("a table of another state arrives as a copy", () => {
    const view = createLua().run("return {1}");
    createLua().load("(...)[1] = 2")(view);
    expect(view[0]).toBe(1);
  });

  test("there is no file, process or js by default", () => {
    const probe = createLua().load(`return io, debug, (pcall(require, "js")), (loadfile("package.json")),
      os.getenv("PATH"), (os.remove("no such file")), select(2, os.remove("no such file"))`);
    expect(probe.all().slice(0, 6).filter(Boolean)).toEqual([]);
    expect(probe.all()[6]).toMatch("no files or processes");
  });

  test("no constructor or prototype can be reached", () => {
    const lua = createLua({ globals: { date: new Date(), plain: {}, list: [], fn() {} } });
    const paths = ["date.constructor", "date.__proto__", "date.__lookupGetter__", "date[{'constructor'}]"];
    for (const path of [...paths, "plain.constructor", "list.constructor", "('').constructor"])
      expect(lua.run(`return ${path}`), path).toBeUndefined();
    for (const source of ["return fn.constructor", "return date.getTime.call", "date.__proto__ = {}"])
      expect(() => lua.run(source), source).toThrow(LuaError);
    expect(lua.run("return type(getmetatable(date))")).toBe("string");
  });
});

describe("the step budget", () => {
  const swallow = (action) => {
    try {
      action();
    } catch {}
  };
  const lua = createLua({ steps: 20_000, globals: { swallow, call: (action) => action() } });
  lua.run("function spin() while true do end end");

  test.each([
    "repeat until false",
    "for i = 1, math.huge do end",
    "for i = 1, math.maxinteger do end",
    "for _ in math.abs, 1 do end",
    "::again:: goto again",
    "local function f() return f() end f()",
    "local g local function f() return g() end g = function() return f() end f()",
    "load('while true do end')()",
    "pcall(spin) escaped = true",
    "xpcall(spin, function() escaped = true end) escaped = true",
    "xpcall(error, spin) escaped = true",
    "coroutine.resume(coroutine.create(spin)) escaped = true",
    "pcall(coroutine.wrap(function() pcall(spin) escaped = true end)) escaped = true",
    "local x <close> = setmetatable({}, {__close = function() escaped = true end}) spin()",
    "pcall(call, spin) escaped = true",
    "swallow(spin)",
    "local s, p = ('a'):rep(40), ('a*'):rep(20) .. 'b' for _ = 1, 200 do s:find(p, 41) end s:find(p)",
    "('('):rep(1e6):find('%b()')",
    "table.move({}, 1, 1 << 60, 2)",
    "table.insert(setmetatable({}, {__len = function() return 1 << 60 end}), 1, 1)",
    "load(math.random)",
  ])("stops %s", (source) => {
    expect(() => lua.run(source)).toThrow(StepLimitError);
    expect(lua.globals.escaped).toBeUndefined();
  });

  test("each call from JavaScript has the whole of it", () => {
    const work = lua.load("for i = 1, 15000 do end return 'done'");
    expect([work(), work()]).toEqual(["done", "done"]);
    expect(() => lua.load("for _ = 1, 2 do call(...) end")(work)).toThrow(StepLimitError);
  });

  test("another state can catch the stop, and is not limited", () => {
    const free = createLua().load("for i = 1, 1e5 do end return select(2, pcall(...)).name");
    expect(free(lua.globals.spin)).toBe("StepLimitError");
  });
});

test("a browser bundle runs, and recognises the errors and views of another copy", async () => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("../../src/index.ts", import.meta.url))],
    bundle: true,
    minify: true,
    platform: "browser",
    globalName: "moonlift",
    write: false,
  });
  const lines = [];
  const page = createContext({
    TextDecoder,
    TextEncoder,
    queueMicrotask,
    console: { log: (line) => lines.push(line) },
  });
  const copy = runInContext(`${outputFiles[0].text}; moonlift`, page);
  const lua = copy.createLua({ globals: { data: { list: [1, 2] } } });
  lua.run("print(#data.list)");
  expect(lines).toEqual(["2"]);
  expect(toJS(lua.globals.data)).toStrictEqual({ list: [1, 2] });
  await expect(lua.runAsync("error()")).rejects.toBeInstanceOf(LuaError);
});
