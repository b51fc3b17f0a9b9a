// The `js` module, and awaiting.

import { describe, expect, test } from "vitest";
import { createLua, safeLibraries } from "../../../src/index.ts";

const later = (value) => new Promise((resolve) => setImmediate(resolve, value));

function open(options = {}) {
  const lua = createLua({ libraries: [...safeLibraries, "js"], globals: { later }, ...options });
  lua.run("js = require 'js'");
  return lua;
}

test("global, new and null", () => {
  const use = open().load(`
    local map = js.new(js.global.Map)
    map:set("key", js.null)
    local list = js.new(js.global.Array)
    list:push(1, 2)
    return js.global.Math.max(1, 5), js.global.Array.isArray({1}), js.global.JSON:stringify({a = js.null}),
      map.size, #list, map.constructor.name, select(2, pcall(function() return print.name end))`);
  expect(use.all()).toEqual([
    ...[5, true, '{"a":null}', 1, 2, "Map"],
    "chunk:7: attempt to index a function value (global 'print')",
  ]);
});

describe.each(["5.4", "5.1"])("js.await in Lua %s", (version) => {
  const run = (source, options) => open({ lua: version, ...options }).runAsync(source);

  test("works at any depth, and on a plain value", async () => {
    const source = `
      local function sum(n) if n == 0 then return js.await(0) end return js.await(later(n)) + sum(n - 1) end
      return sum(100)`;
    expect(await run(source)).toBe(5050);
  });

  test("turns a rejection into an error that pcall catches", async () => {
    const error = new Error("no");
    const globals = { later, refuse: () => Promise.reject(error) };
    const source = "return select(2, pcall(function() js.await(later()) js.await(refuse()) end)).message";
    expect(await run(source, { globals })).toBe("no");
    await expect(run("js.await(refuse())", { globals })).rejects.toBe(error);
    await expect(run("js.await(later()) error('late')")).rejects.toThrow("chunk:1: late");
  });

  test("passes through the program's own coroutines", async () => {
    const source = `
      local inner = coroutine.wrap(function() for i = 1, 3 do coroutine.yield(js.await(later(i))) end end)
      local outer = coroutine.create(function(x)
        x = x + coroutine.yield(inner() + inner())
        return select(2, pcall(function() return x + inner() end))
      end)
      local _, a = coroutine.resume(outer, 10)
      local _, b = coroutine.resume(outer, 100)
      return a .. " " .. b .. " " .. coroutine.status(outer)`;
    expect(await run(source)).toBe("3 113 dead");
  });

  test("works while a module loads", async () => {
    const modules = { slow: "return js.await(later('loaded'))" };
    expect(await run("return require 'slow' .. package.loaded.slow", { modules })).toBe("loadedloaded");
  });

  test("says what to do where it cannot wait", async () => {
    const lua = open({ lua: version });
    expect(() => lua.run("js.await(1)")).toThrow(/^chunk:1: cannot await here.*f\.async/);
    expect(
      lua.run("return select(2, coroutine.resume(coroutine.create(function() js.await(1) end)))"),
    ).toMatch(/cannot await here/);
    await expect(lua.runAsync("table.sort({1, 2}, function() js.await(1) end)")).rejects.toThrow(/callback/);
  });
});

test("a task looks like the main thread", async () => {
  const check = open().load(`js.await(later())
    return {select(2, coroutine.running()), coroutine.isyieldable(), select(2, pcall(coroutine.yield))}`);
  expect([...(await check.async())]).toEqual([true, false, "attempt to yield from outside a coroutine"]);
});

test("tasks interleave, and cannot resume each other's waiting coroutines", async () => {
  const lua = open();
  const work = lua.run(`log = {}
    return function(name) for i = 1, 2 do log[#log + 1] = name .. i js.await(later()) end end`);
  await Promise.all([work.async("a"), work.async("b")]);
  expect(lua.globals.log.join(" ")).toBe("a1 b1 a2 b2");
  const waiting = lua.runAsync("co = coroutine.wrap(function() return js.await(later(1)) end) return co()");
  expect(() => lua.run("co()")).toThrow("cannot resume non-suspended coroutine");
  expect(await waiting).toBe(1);
});

test("an asynchronous generator drives a for where Lua can wait", async () => {
  const events = [];
  async function* pages() {
    try {
      for (let page = 1; ; page++) yield page;
    } finally {
      events.push("ended");
    }
  }
  const source =
    "local sum = 0 for page in pages() do sum = sum + page if page == 3 then break end end return sum";
  const waiting = createLua({ libraries: ["await"], globals: { pages } });
  expect([await waiting.runAsync(source), events]).toEqual([6, ["ended"]]);
  for (const state of [waiting, createLua({ globals: { pages } })])
    expect(() => state.run(source)).toThrow(/chunk:1: cannot await here/);
});
