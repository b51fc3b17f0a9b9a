// Numbers, strings and plain data on their way across the boundary.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createLua, toBytes, toJS } from "../../../src/index.ts";

const lua = createLua();
const identity = lua.load("return ...");

describe("numbers", () => {
  test("whole numbers and bigints are integers, and the rest floats", () => {
    const typeOf = lua.load("return math.type(...)");
    const integers = [3, -0, 3n, 2 ** 60, -(2n ** 63n)];
    const floats = [0.5, 2 ** 63, Infinity, Number.NaN];
    expect(integers.map((value) => typeOf(value))).toEqual(integers.map(() => "integer"));
    expect(floats.map((value) => typeOf(value))).toEqual(floats.map(() => "float"));
  });

  test("an integer is a bigint only past 2^53", () => {
    expect(lua.load("return (1 << 53) - 1, 1 << 53, 2.0, -0.0, 2^60").all()).toEqual([
      2 ** 53 - 1,
      2n ** 53n,
      2,
      -0,
      2 ** 60,
    ]);
  });

  test("a bigint that does not fit is refused", () => {
    expect(() => identity(2n ** 63n)).toThrow("9223372036854775808 does not fit in a Lua integer");
  });

  test("before 5.3 a bigint becomes a double", () => {
    expect(createLua({ lua: "5.1" }).load("return ... / 2")(5n)).toBe(2.5);
  });
});

describe("strings", () => {
  test("text is UTF-8 in Lua", () => {
    const bytesOf = lua.load("return {(...):byte(1, -1)}");
    fc.assert(
      fc.property(fc.string({ unit: "binary" }), (text) => {
        expect(toJS(bytesOf(text))).toEqual([...Buffer.from(text)]);
        expect(identity(text)).toBe(text);
      }),
    );
  });

  test("any bytes survive a round trip", () => {
    const edges = fc.constantFrom(
      0x7f,
      0x80,
      0x8f,
      0x90,
      0x9f,
      0xa0,
      0xbf,
      0xc1,
      0xc2,
      0xe0,
      0xed,
      0xf0,
      0xf4,
      0xf5,
    );
    fc.assert(
      fc.property(fc.array(fc.oneof(edges, fc.nat(255))), (bytes) => {
        expect([...toBytes(identity(identity(Uint8Array.from(bytes))))]).toEqual(bytes);
      }),
      { numRuns: 2000 },
    );
  });

  test("long text, a byte order mark and a stray surrogate", () => {
    const long = `\ufeff${"月😀".repeat(500_000)}`;
    expect(identity(long) === long).toBe(true);
    expect(identity(Buffer.from(long)) === long).toBe(true);
    expect(identity("a\ud800b")).toBe("a\ufffdb");
  });
});

describe("plain data", () => {
  test("becomes real tables, which are copies", () => {
    const data = { list: [10, 20], név: "x", missing: null };
    const inspect = lua.load(`local t = ...
      t.list[3] = 30
      return type(t), getmetatable(t), #t.list, t.list[1], t["név"], t.missing`);
    expect(inspect.all(data)).toEqual(["table", undefined, 3, 10, "x", undefined]);
    expect(data.list).toEqual([10, 20]);
  });

  test("keeps cycles and sharing, across arguments too", () => {
    const node = { items: [] };
    node.items.push(node);
    expect(lua.load("local a, b = ... return a == b and a.items[1] == a")(node, node)).toBe(true);
    const copy = toJS(identity(node));
    expect(copy.items[0]).toBe(copy);
  });

  test("JSON without nulls comes back as it went in", () => {
    const withoutNulls = (_key, value) => value ?? 0;
    fc.assert(
      fc.property(fc.jsonValue(), (value) => {
        const data = JSON.parse(JSON.stringify(value, withoutNulls), (_key, item) =>
          typeof item === "number" && !Number.isSafeInteger(item) && Number.isInteger(item) ? 1 : item,
        );
        expect(JSON.parse(JSON.stringify(identity(data)))).toEqual(data);
        expect(toJS(identity(data))).toEqual(data);
      }),
    );
  });

  test("empty containers and arrays with gaps keep their kind", () => {
    expect(JSON.stringify(identity([{}, [], [1, null, 3]]))).toBe("[{},[],[1,null,3]]");
  });

  test("any depth will do", () => {
    let chain = { depth: 0 };
    for (let depth = 1; depth <= 50_000; depth++) chain = { depth, next: chain };
    let link = toJS(identity(chain));
    while (link.next) link = link.next;
    expect(link.depth).toBe(0);
  });

  test("__proto__ and constructor are ordinary keys", () => {
    const view = identity(JSON.parse('{"__proto__": {"polluted": 1}, "constructor": 2}'));
    const copy = toJS(view);
    expect(Object.keys(copy)).toEqual(["__proto__", "constructor"]);
    expect([view.constructor, view.polluted, copy.polluted, {}.polluted]).toEqual([2, ...Array(3)]);
  });
});

test("a coroutine is itself again", () => {
  const handle = lua.run("return coroutine.create(function(x) return x + 1 end)");
  expect(identity(handle)).toBe(handle);
  expect(lua.globals.coroutine.resume.all(handle, 1)).toEqual([true, 2]);
});
