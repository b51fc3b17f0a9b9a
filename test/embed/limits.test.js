// Limits on time and memory, and the library that waits.

import { describe, expect, test } from "vitest";
import { createLua, LimitError, LuaError, live, StepLimitError, safeLibraries } from "../../src/index.ts";

function stopOf(lua, source) {
  try {
    lua.run(source, { filename: "mod.lua" });
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

/** The code runs on line 2, inside everything that could catch an error. */
function expectStop(limits, code) {
  const shared = { list: live([]), hero: new (class {})(), save: live({ text: "é".repeat(1e4) }) };
  const lua = createLua({ ...limits, globals: { ...shared, Map, records: () => Array(1000).fill(0) } });
  const guarded = `coroutine.resume(coroutine.create(function() xpcall(function()
    ${code}
  end, function() escaped = true end) escaped = true end)) escaped = true`;
  const error = stopOf(lua, guarded);
  expect(error).toBeInstanceOf(LimitError);
  expect([error.limit, error.message.split(" ")[0]]).toEqual([Object.keys(limits)[0], "mod.lua:2:"]);
  expect(error.stack.split("\n")[1]).toContain("mod.lua:2");
  expect(lua.run("return escaped or ('usable'):upper()")).toBe("USABLE");
}

describe("bytes", () => {
  test.for([
    "local s = 'x' for _ = 1, 40 do s = s .. s end",
    "local s = ('x'):rep(1e9)",
    "local t = {} for i = 1, 1e9 do t[i] = i end",
    "local t = {} for i = 1, 1e9 do t[-i] = true end",
    "local t = {} for i = 1, 1e9 do table.insert(t, i) end",
    "local t = {} for i = 1, 1e9 do rawset(t, i, i) end",
    "local t = { 1 } for i = 1, 40 do table.move(t, 1, #t, #t + 1) end",
    "local t for _ = 1, 1e9 do t = { t } end",
    "local s = ('x'):rep(5000) for _ = 1, 1e4 do local t = { s:byte(1, -1) } end",
    "local f for _ = 1, 1e9 do local g = f f = function() return g end end",
    "for _ = 1, 1e9 do local function f() return f end end",
    "for _ = 1, 1e9 do coroutine.create(print) end",
    "local function dive(n) if n > 0 then dive(n - 1) end coroutine.yield() end for _ = 1, 99 do coroutine.wrap(dive)(500) end",
    "local s = ('x'):rep(1e5):gsub('.', ('y'):rep(1e5))",
    "local s, t = ('x'):rep(1e5), {} for i = 1, 1e4 do t[i] = s end table.concat(t)",
    "local s = ('x'):rep(1e5) for _ = 1, 99 do s:upper() end",
    "load(('x = 1 '):rep(1e5))",
    "for _ = 1, 1e4 do records() end",
    "for i = 1, 1e5 do hero[i] = true end",
    "for _ = 1, 1e5 do Map() end",
    "local s = ('é'):rep(1e4) for i = 1, 1000 do list[i] = s end",
    "local t = {} for i = 1, 1000 do t[i] = save.text end",
    "local s = ('x'):match(('[a-z]'):rep(1e5))",
    "package.searchpath(('x'):rep(1e4), ('?'):rep(1e5))",
  ])("stops %s", (code) => expectStop({ bytes: 2e6 }, code));

  test("each call has all of it, and writing to a key that is there takes none", () => {
    const fill = createLua({ bytes: 1e6 }).run(`return function()
      local t = {}
      for round = 1, 10 do for i = 1, 50000 do t[i] = round end end
      return #t
    end`);
    expect([fill(), fill(), fill()]).toEqual([50000, 50000, 50000]);
  });
});

describe("milliseconds", () => {
  test.for([
    "while true do end",
    "while true do pcall(string.upper, ('x'):rep(1e6)) end",
    "local s = ('x'):rep(5e7):gsub('.', 'y')",
    "local s = ('x'):rep(5e7):reverse()",
    "local s = ('a'):rep(1e7):find(('a'):rep(1e4) .. 'b' .. ('a'):rep(1e4), 1, true)",
    "local s = ('a'):rep(99):find(('a*'):rep(30) .. 'b')",
    "load(('x = x + 1 '):rep(1e6))",
    "local n = 0 load(function() n = n + 1 return n < 1e3 and ('x = x + 1 '):rep(1e3) or nil end)",
    "os.date(('%c'):rep(1e7))",
    "local s = ('%q'):format(('\\n'):rep(1e8))",
  ])("stops %s", (code) => expectStop({ milliseconds: 100 }, code));

  test("a sort is stopped between its comparisons", () => {
    const list = Array.from({ length: 1e6 }, Math.random);
    expect(() => createLua({ milliseconds: 1, globals: { list } }).run("table.sort(list)")).toThrow(
      LimitError,
    );
  });
});

test("limits change no result of the library", () => {
  const source = `local long = ("aB"):rep(1e5) .. "é" .. ("c"):rep(1e3)
    local list = { 3, 1, 2 }
    table.sort(list)
    return long:upper(), long:reverse(), long:find(("c"):rep(999), -1000, true), long:find(("d"):rep(999)),
      select(2, long:find("Bé" .. ("c"):rep(999))), table.concat(list), select(2, pcall(string.rep)),
      select(2, pcall(table.sort, { 1, "a" })), select(2, pcall(function() ("x"):sub({}) end))`;
  const results = (options) => createLua(options).load(source).all();
  expect(results({ bytes: 1e9, milliseconds: 1e6 })).toEqual(results({}));
});

test("the errors are one family, and a message that never ends is a limit too", () => {
  const endless = "\nerror(setmetatable({}, { __tostring = function() while true do end end }))";
  const error = stopOf(createLua({ steps: 1000 }), endless);
  for (const kind of [StepLimitError, LimitError, LuaError]) expect(error).toBeInstanceOf(kind);
  expect([error.limit, error.stack.includes("mod.lua:2")]).toEqual(["steps", true]);
  expect(stopOf(createLua({ bytes: 1 }), "return {}")).not.toBeInstanceOf(StepLimitError);
});

describe("await", () => {
  const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds, 1));
  const sandbox = (options, library = "await") =>
    createLua({
      libraries: [...safeLibraries, library],
      globals: { sleep, ready: async () => 1 },
      ...options,
    });

  test.for(["5.1", "5.4"])("waits inside pcall and coroutines in %s, and opens nothing else", async (lua) => {
    const source = `assert(not pcall(require, "js") and sleep(0).constructor == nil)
      return select(2, pcall(coroutine.wrap(function() return await(sleep(1)) end)))`;
    expect(await sandbox({ lua }).runAsync(source)).toBe(1);
  });

  test.for([{ steps: 1000 }, { bytes: 1e4 }, { milliseconds: 20 }])(
    "%o holds across waits",
    async (limits) => {
      const lua = sandbox(limits);
      const stop = lua.runAsync("while true do pcall(await, ready({})) end");
      await expect(stop).rejects.toMatchObject({ limit: Object.keys(limits)[0] });
    },
  );

  test("waiting takes no time, and calls that overlap have a budget each", async () => {
    const lua = sandbox({ steps: 1000, milliseconds: 1000 });
    const work = lua.load("for _ = 1, 2 do await(sleep(...)) for _ = 1, 400 do end end return true");
    expect(await Promise.all([work.async(600), work.async(1), work.async(1)])).toEqual([true, true, true]);
  });

  test("js.await starts the budget afresh", async () => {
    const source = "local js = require 'js' for _ = 1, 500 do js.await(ready()) end return true";
    expect(await sandbox({ steps: 100 }, "js").runAsync(source)).toBe(true);
  });

  test("a promise takes no callback, and the stop of a later call cannot be caught", async () => {
    const later = async (action) => action(await sleep(1));
    const lua = sandbox({ steps: 100, globals: { later, sleep } });
    expect(
      lua
        .load("local p = sleep(0) return p['then'], p.catch, (pcall(function() p['then'] = print end))")
        .all(),
    ).toEqual([undefined, undefined, false]);
    const stop = lua.runAsync("pcall(await, later(function() while true do end end)) escaped = true");
    await expect(stop).rejects.toThrow(StepLimitError);
    expect(lua.globals.escaped).toBeUndefined();
  });

  test("a table cannot pass for a promise that never ends", async () => {
    const source = "local t = {} t['then'] = function(resolve) resolve(t) end t.id = 7 return await(t)";
    expect((await sandbox({ steps: 100 }).runAsync(source)).id).toBe(7);
  });
});
