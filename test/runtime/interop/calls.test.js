// Functions, JavaScript objects and errors on their way across the boundary.

import { describe, expect, test } from "vitest";
import { createLua, LuaError } from "../../../src/index.ts";

const lua = createLua();

function caught(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

describe("functions", () => {
  test("give one result, all of them, or a promise", async () => {
    const swap = lua.run("return function(a, b) return b, a end");
    expect([swap(1, 2), swap.all(1, 2), await swap.async(1, 2)]).toEqual([2, [2, 1], 2]);
    expect(lua.load("").all()).toEqual([]);
  });

  test("keep their identity in both directions", () => {
    const callback = () => {};
    expect(lua.load("local a, b = ... return type(a), a == b, a").all(callback, callback)).toEqual([
      "function",
      true,
      callback,
    ]);
    expect(lua.load("return ... == print")(lua.globals.print)).toBe(true);
  });

  test("a JavaScript function's array is one table", () => {
    expect(lua.load("local f = ... return select('#', f(1)), f('é')[2]").all((x) => [x, x.length])).toEqual([
      1, 1,
    ]);
  });

  test("a colon passes this", () => {
    const counter = {
      count: 1,
      add(amount) {
        this.count += amount;
      },
    };
    expect(lua.load("local counter = ... counter:add(2) return counter.count")(counter)).toBe(3);
  });
});

describe("JavaScript objects", () => {
  class Point {
    #x = 1;
    get x() {
      return this.#x;
    }
    set x(value) {
      this.#x = value;
    }
    is(other) {
      return this === other;
    }
  }

  test("are userdata with fields", () => {
    const point = new Point();
    const use = lua.load("local p = ... p.x = p.x + 1 return type(p), p.y, p");
    expect(use.all(point)).toEqual(["userdata", undefined, point]);
    expect(point.x).toBe(2);
  });

  test("have methods, however they are called", () => {
    const use = lua.load("local p = ... return p:is(p), p.is(p), p:is(), p.is == p.is, pcall(p.is, p, p)");
    expect(use.all(new Point())).toEqual([true, true, false, true, true, true]);
  });

  test("have a length and a text", () => {
    expect(lua.load("local a, b = ... return #a, tostring(b)").all(new Set([1, 2]), /é/)).toEqual([2, "/é/"]);
  });
});

describe("errors", () => {
  test("a Lua error is a LuaError with its value", () => {
    const plain = caught(() => lua.run("\nerror('né')", { filename: "a.lua" }));
    expect(plain instanceof LuaError && plain instanceof Error).toBe(true);
    expect([plain.name, plain.message, plain.value]).toEqual(["LuaError", "a.lua:2: né", "a.lua:2: né"]);
    const table = caught(() => lua.run("error({code = 7})"));
    expect([table.message, table.value.code]).toEqual(["(error object is a table value)", 7]);
    expect(() => lua.run("error(setmetatable({}, {__tostring = function() return 'own' end}))")).toThrow(
      "own",
    );
    expect(() => lua.run("error(setmetatable({}, {__tostring = error}))")).toThrow(LuaError);
  });

  test("endless recursion is a LuaError too, and the state goes on", () => {
    expect(caught(() => lua.run("local function f() return 1 + f() end f()")).message).toMatch(
      /stack overflow/,
    );
    expect(lua.run("return 1")).toBe(1);
  });

  test.each([new RangeError("too far"), { message: "too far" }])(
    "pcall catches %o, which stays itself",
    (error) => {
      const fail = () => {
        throw error;
      };
      expect(lua.load("local ok, e = pcall(...) return ok, e.message").all(fail)).toEqual([false, "too far"]);
      for (const source of ["(...)()", "error(select(2, pcall(...)))", "coroutine.wrap(...)()"])
        expect(caught(() => lua.load(source)(fail))).toBe(error);
    },
  );

  test("a Lua error passes through JavaScript unchanged", () => {
    const through = lua.load(`local e = {}
      local _, got = pcall(..., function() error(e) end)
      return got == e`);
    expect(through((callback) => callback())).toBe(true);
  });
});
