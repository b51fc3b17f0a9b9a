// Live views of tables.

import assert from "node:assert";
import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createLua, toJS } from "../../../src/index.ts";

const lua = createLua();

describe("a sequence", () => {
  test("is an array from 0", () => {
    const list = lua.run("return {10, 20, 30}");
    expect(Array.isArray(list)).toBe(true);
    expect([list.length, list[0], list[3], list[-1], list.at(-1)]).toEqual([3, 10, undefined, undefined, 30]);
    expect([...list]).toEqual([10, 20, 30]);
    expect(list.map((item) => item / 10).concat(list)).toEqual([1, 2, 3, 10, 20, 30]);
    expect(Object.keys(list)).toEqual(["0", "1", "2"]);
    assert.deepStrictEqual(list, [10, 20, 30]);
  });

  test("changes as an array would, and Lua sees it", () => {
    const item = fc.nat(99);
    const call = fc.oneof(
      fc.tuple(fc.constantFrom("push", "unshift", "fill"), item),
      fc.tuple(fc.constantFrom("push", "unshift"), item, item, item),
      fc.tuple(fc.constantFrom("pop", "shift", "reverse", "sort")),
      fc.tuple(fc.constant("splice"), fc.nat(5), fc.nat(3)),
      fc.tuple(fc.constant("splice"), fc.nat(5), fc.nat(3), item, item, item),
    );
    const join = lua.load("return table.concat(..., ',')");
    fc.assert(
      fc.property(fc.array(call), (calls) => {
        const [list, model] = [lua.run("return {}"), []];
        for (const [name, ...args] of calls) expect(list[name](...args)).toEqual(model[name](...args));
        expect(join(list)).toBe(model.join());
      }),
    );
  });

  test("can be cut short, but not to a nonsensical length", () => {
    const list = lua.run("return {1, 2, 3}");
    list.length = 1;
    expect(() => {
      list.length = -1;
    }).toThrow(TypeError);
    expect([...list]).toEqual([1]);
  });
});

describe("any other table", () => {
  test("is an object", () => {
    const view = lua.run("return {name = 'moon', [7] = 'seven', [true] = 'hidden'}");
    expect({ ...view }).toEqual({ name: "moon", 7: "seven" });
    expect(["name" in view, "other" in view, Object.hasOwn(view, "toString")]).toEqual([true, false, false]);
    expect(JSON.stringify(lua.run("return {1, nil, 3}"))).toBe('{"1":1,"3":3}');
    assert.deepStrictEqual(lua.run("return {a = {b = {1}}}"), { a: { b: [1] } });
  });

  test("is live in both directions, and there is one view of it", () => {
    const view = lua.run("shared = {count = 1, gone = true} return shared");
    view.count = 2;
    view.nested = { deep: [1] };
    delete view.gone;
    lua.run("shared.count = shared.count + shared.nested.deep[1] assert(shared.gone == nil)");
    expect(view.count).toBe(3);
    expect(lua.globals.shared).toBe(view);
    expect(lua.load("return ... == shared")(view)).toBe(true);
  });

  test("cannot be frozen, and stays usable", () => {
    const view = lua.run("return {a = 1}");
    expect(() => Object.freeze(view)).toThrow(TypeError);
    expect({ ...view }).toEqual({ a: 1 });
  });
});

test("console.log shows the contents", () => {
  expect(inspect(lua.run("return {list = {1, 2}}"))).toBe("{ list: [ 1, 2 ] }");
  expect(inspect(lua.run("local t = {} t.me = t return t"))).toBe("<ref *1> { me: [Circular *1] }");
});

test("a table that starts empty loses nothing when it gains fields", () => {
  const view = lua.run("cache = {} return cache");
  expect(JSON.stringify(view)).toBe("[]");
  lua.run("cache.key = 1 cache.filter = 2");
  expect([view.key, view.filter, Object.keys(view).length]).toEqual([1, 2, 2]);
  expect(JSON.parse(JSON.stringify(view))).toEqual({ key: 1, filter: 2 });
  expect(toJS(view)).toEqual({ key: 1, filter: 2 });
});

test("a weak table shows its values", () => {
  const view = lua.run("kept = {1} return setmetatable({kept, kept}, {__mode = 'v'})");
  const fields = lua.run("return setmetatable({a = kept, b = 2}, {__mode = 'v'})");
  expect(JSON.stringify([view, fields.a, fields.b, Object.keys(fields).sort()])).toBe(
    '[[[1],[1]],[1],2,["a","b"]]',
  );
});

describe("metatables", () => {
  const Account = lua.run(`
    local Account = setmetatable({}, {__call = function(class, balance) return class.new(balance) end})
    Account.__index = Account
    function Account.new(balance) return setmetatable({balance = balance}, Account) end
    function Account:deposit(amount) self.balance = self.balance + amount return self.balance, self end
    local function owe(self) return -self.balance end
    Account.owe = owe
    function Account:__tostring() return "$" .. self.balance end
    return Account`);

  test("a method gets its table as self", async () => {
    const account = Account.new(1);
    const { deposit } = account;
    expect([account.deposit(1), deposit(1), await account.deposit.async(1), account.owe()]).toEqual([
      2, 3, 4, -4,
    ]);
    expect(account.deposit.all(1)[1]).toBe(account);
    expect(account.deposit).toBe(deposit);
    expect([JSON.stringify(account), `${account}`]).toEqual(['{"balance":5}', "$5"]);
  });

  test("__call makes the view callable", () => {
    expect(Account(7).balance).toBe(7);
  });

  test("__index and __newindex functions run", () => {
    const view = lua.run(`return setmetatable({}, {
      __index = function(_, key) return key .. "!" end,
      __newindex = function(_, key) error("read-only: " .. key, 0) end})`);
    expect(view.anything).toBe("anything!");
    expect(() => Object.assign(view, { x: 1 })).toThrow("read-only: x");
  });

  test("a strict table can be awaited, printed and serialised", async () => {
    const view = lua.run("return setmetatable({a = 1}, {__index = function(_, key) error(key) end})");
    expect((await view) === view).toBe(true);
    expect([JSON.stringify(view), inspect(view)]).toEqual(['{"a":1}', "{ a: 1 }"]);
  });

  test("the items of a table that also has fields can be iterated", () => {
    expect([...lua.run("return table.pack('a', 'b')")]).toEqual(["a", "b"]);
  });
});
