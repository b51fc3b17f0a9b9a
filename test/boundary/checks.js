// What holds of library.lua however it is loaded. `own` are the helpers that come with it, and `other` are those
// of another copy of the runtime.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";

export const source = readFileSync(new URL("library.lua", import.meta.url), "utf8");

const placeOf = (mark) => `library.lua:${source.split("\n").findIndex((line) => line.endsWith(mark)) + 1}`;
const same = (actual, expected) => assert.equal(JSON.stringify(actual), JSON.stringify(expected));

function failing() {
  const error = Object.assign(new Error("disk full"), { code: 28 });
  const action = () => {
    throw error;
  };
  return [action, error];
}

/** These hold in every dialect. */
export const everywhere = {
  "a live value is one table, and comes back as itself"(lib, { live }, other) {
    const box = { x: 1 };
    assert.equal(lib.remember(live(box)), box);
    same([lib.kind(live(box)), lib.knows(live(box)), lib.knows(other.live(box))], ["table", true, true]);
    assert.equal(lib.knows(box), false);
    assert.equal(lib.knows(lib.get({ box: live(box) }, "box")), false);
    assert.equal(lib.get({ box: live(box) }, "box"), box);
  },

  "JavaScript can use what live gives as the value"(lib, { live }) {
    const map = live(new Map());
    map.set("a", 1);
    lib.set(map, "b", 2);
    same([map.size, [...map], live(map) === map, live(3)], [2, Object.entries({ a: 1, b: 2 }), true, 3]);
  },

  "a live object is read and written in place"(lib, { live }) {
    const hero = { name: "Zoé", position: { x: 0 }, gone: 1 };
    lib.moveRight(live(hero));
    lib.set(live(hero), "gone", undefined);
    lib.set(live(hero), "pièce", "é");
    assert.deepEqual(hero, { name: "Zoé", position: { x: 12 }, pièce: "é" });
    same(lib.adopt.all(live(hero)), ["hello", null]);
    assert.equal(hero.raw, true);
    assert.throws(() => lib.set(live(hero), true, 1), /cannot have this key/);
    assert.throws(() => lib.set(live(Object.freeze({})), "x", 1), TypeError);
  },

  "a method that Lua gives a live object is bound to it"(lib, { live }) {
    const hero = { name: "Zoé" };
    lib.teach(live(hero));
    same([hero.greet("you"), lib.greet(live(hero))], ["Zoé greets you", "Zoé greets Lua"]);
  },

  "a live object shows nothing of Object's"(lib, { live }) {
    const data = {};
    for (const key of ["constructor", "__proto__", "toString"])
      assert.equal(lib.get(live(data), key), undefined);
    for (const key of ["length", "push", "0"]) assert.equal(lib.get(live([1]), key), undefined);
    lib.set(live(data), "__proto__", 1);
    same([Object.getPrototypeOf(data) === Object.prototype, Object.keys(data)], [true, ["__proto__"]]);
  },

  "a live array counts from 1, under the table library too"(lib, { live }) {
    const list = [5, 3];
    same(lib.edit.all(live(list)), [5, "3,7,9", 3, 7, 9]);
    same([list, lib.size(live(list)), lib.items(live(list))], [[3, 7, 9], 3, "1=3 2=7 3=9"]);
    assert.equal(lib.entries(live(["a"])), "number:1=a");
  },

  "a live Map keeps the types of its keys"(lib, { live }) {
    const key = {};
    const map = new Map([1, "1", true].map((each) => [each, 0]));
    assert.equal(lib.entries(live(map)), "boolean:true=0 number:1=0 string:1=0");
    lib.set(live(map), live(key), "object");
    same(
      [map.get(key), lib.size(live(map)), lib.kind(lib.get(live({ map }), "map"))],
      ["object", 1, "userdata"],
    );
    assert.equal(lib.entries(live({ map: new Map() })).includes("=table"), true);
  },

  "keys can be cleared during nested traversals"(lib, { live }) {
    for (const value of [{ a: 1, b: 2, c: 3 }, [1, 2, 3], new Map(Object.entries({ a: 1, b: 2, c: 3 }))]) {
      same(lib.drain.all(live(value)), [3, null]);
      assert.equal(value.size ?? Object.keys(value).length, 0);
    }
  },

  "live bytes are userdata, and other bytes a string, in any realm"(lib, { live }) {
    for (const bytes of [new Uint8Array([104, 105]), runInNewContext("new Uint8Array([104, 105])")]) {
      same([lib.kind(bytes), lib.remember(bytes), lib.kind(live(bytes))], ["string", "hi", "userdata"]);
      lib.set(live(bytes), 0, 72);
      assert.equal(bytes[0], 72);
    }
  },

  "plain data in an instance's field is live"(lib) {
    const hero = new (class {
      position = { x: 0 };
      tags = ["brave"];
    })();
    lib.moveRight(hero);
    lib.tag(hero, "fast");
    same(hero, { position: { x: 12 }, tags: ["brave", "fast"] });
  },

  "ipairs and the table library take a typed array"(lib) {
    const array = new Float64Array([1.5, 2]);
    same([lib.items(array), lib.get(array, 0), lib.spread.all(array)], ["1=1.5 2=2", 1.5, ["1.5+2", 1.5, 2]]);
    assert.throws(() => lib.edit(array), /cannot have this key/);
  },

  "pairs takes a Map, a Set, an iterator and an instance"(lib) {
    const point = new (class {
      x = 1;
      move() {}
    })();
    assert.equal(lib.entries(new Map([["tea", 2]])), "string:tea=2");
    assert.equal(lib.entries(new Set([null, "a"])), "string:a=a");
    assert.equal(lib.entries(["a", "b"].values()), "number:1=a number:2=b");
    assert.equal(lib.entries(point), "string:x=1");
  },

  "any iterable drives a for"(lib, { multiple }) {
    const plain = {
      *[Symbol.iterator]() {
        yield* [1, multiple(2, 10), 3];
      },
    };
    same(
      [lib.square(new Set([1, 2, 3])), lib.upTo(() => plain), lib.upTo(() => [4, 5].values())],
      [9, 16, 9],
    );
    assert.throws(() => lib.upTo(() => new Date()), /attempt to call .*userdata/);
  },

  "functions are iterable, and iterate runs a generic for"(lib) {
    same([...lib.letters("a, b")], ["a", "b"]);
    same([...lib.letters.iterate("c")], ["c"]);
    same(Object.fromEntries(lib.numbered.iterate(["a", "b"])), { 1: "a", 2: "b" });
  },

  "multiple gives several results, or none"(lib, { multiple }, other) {
    same(
      lib.count.all(() => multiple(2, [3])),
      [2, 2, [3]],
    );
    same(
      lib.count.all(() => other.multiple()),
      [0],
    );
    assert.throws(() => lib.kind(multiple(1)), /can only be returned/);
  },

  "ops calls metamethods, from any copy of the runtime"(lib, own, other) {
    const [one, two] = [lib.money(1), lib.money(2)];
    for (const { ops } of [own, other]) {
      same([ops.add(one, two), ops.mul(5, two), ops.unm(one)].map(String), ["3c", "10c", "-1c"]);
      same(
        [ops.lt(one, two), ops.lt(two, one), ops.eq(one, lib.money(1)), ops.eq(one, 1)],
        [true, false, true, false],
      );
      same([ops.invoke(two, "split", 4), ops.call(two, 3), ops.index(two, "cents")], [0.5, 6, 2]);
      const list = lib.remember([]);
      ops.newindex(list, 1, "first");
      same([list, ops.len(list)], [["first"], 1]);
      same(
        [ops.idiv(-7, 2), ops.mod(-1, 3), ops.shl(1, 40), ops.concat(1, "é"), ops.len("é")],
        [-4, 2, 2 ** 40, "1é", 2],
      );
      assert.throws(() => ops.sub(one, two), /attempt to perform arithmetic on a table value/);
      assert.throws(() => ops.invoke(one, "burn"), /method 'burn'/);
    }
  },

  "JavaScript's own operators refuse a table that has Lua's"(lib) {
    const [one, two] = [lib.money(1), lib.money(2)];
    for (const action of [() => one < two, () => one - two])
      assert.throws(action, { name: "TypeError", message: /ops/ });
    same([`${one}`, "".concat(two), String(lib.remember([1, 2]))], ["1c", "2c", "1,2"]);
  },

  "asObject gives a view that is no function"(lib, own, other) {
    const coin = lib.remember(lib.money(2));
    for (const { asObject } of [own, other]) {
      const held = asObject(coin);
      same(
        [typeof coin, coin(2), typeof held, held.cents, lib.knows(held)],
        ["function", 4, "object", 2, true],
      );
      same([asObject(coin) === held, asObject(lib.remember([])), asObject(1)], [true, {}, 1]);
    }
  },

  "a class can be constructed, and has its static members"(lib) {
    class Shape {
      static dimensions = 2;
      isShape = true;
    }
    class Point extends Shape {
      static origin = () => new Point(0, 0);
      constructor(x, y) {
        super();
        this.place = `${x},${y}`;
      }
    }
    same(
      lib.make.all(Point).map((made) => made.place ?? made),
      ["1,2", "3,4", "5,6", "0,0", 2],
    );
    lib.set(Shape, "dimensions", 3);
    assert.equal(Shape.dimensions, 3);
  },

  "a class gives no way to Function"(lib) {
    const hidden = ["constructor", "prototype", "__proto__", "call", "bind", "caller", "getPrototypeOf"];
    for (const Class of [class extends Object {}, Object, Map]) {
      for (const key of hidden) {
        assert.equal(lib.get(Class, key), undefined);
        assert.throws(() => lib.set(Class, key, 1), /forbidden key/);
      }
    }
    assert.throws(() => lib.set(Error, "stackTraceLimit", 0), /forbidden key/);
    assert.throws(() => lib.get(() => {}, "name"), /attempt to index .*function/);
  },

  "a caught error passes for its message, and names the line"(lib) {
    same(lib.attempt.all(failing()[0]), [
      `failed: ${placeOf("-- attempt")}: Error: disk full`,
      "full",
      true,
      28,
    ]);
  },

  "an error comes out as the same object, with the line in its stack"(lib) {
    const [action, error] = failing();
    assert.throws(
      () => lib.rethrow(action),
      (thrown) => thrown === error,
    );
    same([error.message, error.stack.includes(placeOf("-- rethrow"))], ["disk full", true]);
  },

  "making a LuaError never runs __index"(lib) {
    const asked = [];
    assert.throws(
      () => lib.throwStrict((_, key) => void asked.push(key)),
      ({ message }) => {
        same([message, asked], ["(error object is a table value)", []]);
        return true;
      },
    );
  },

  "a declared array is one when it is empty, or has a metatable or a count"(lib) {
    for (const [text, words] of [
      ["", []],
      ["a b", ["a", "b"]],
    ]) {
      assert.deepEqual([Array.isArray(lib.words(text)), lib.words(text).map((word) => word)], [true, words]);
      same(lib.words(text), words);
    }
  },

  "a declared dictionary is an object, with Lua's own keys"(lib) {
    same(lib.counts.all(), [{ none: [] }, {}]);
    same([lib.names([]), lib.names([1, 2]), lib.names([1, 2])[2]], [{}, { 1: "user1", 2: "user2" }, "user2"]);
    const names = lib.names([]);
    names[2] = "written";
    same([lib.second(names), lib.second({ 2: "given" })], ["written", "given"]);
  },

  "shapes reach the fields of classes, and the arguments of callbacks"(lib) {
    same(lib.folder(), { sizes: {}, folders: [{ sizes: {}, folders: [] }] });
    let given;
    lib.visit((totals) => {
      given = totals;
    });
    same(given, {});
  },

  "a table that has crossed as an array gets the declared shape too"(lib) {
    same([lib.remember(lib.undeclared()), lib.declared(), lib.knows(lib.declared())], [[], {}, true]);
  },
};

/** These need Lua 5.4's closing values. */
export const withClosing = {
  "leaving an iteration closes its fourth value"(lib) {
    const closed = [];
    const counting = () => lib.counting.iterate((problem) => void closed.push(problem));
    for (const count of counting()) if (count === 2) break;
    counting().return();
    assert.throws(() => [...counting()], /too far/);
    assert.deepEqual(closed, [undefined, undefined, "too far"]);
  },

  "leaving a for ends the generator"(lib) {
    let hasEnded = false;
    function* count() {
      try {
        for (let number = 1; ; number++) yield number;
      } finally {
        hasEnded = true;
      }
    }
    same([lib.upTo(count, 3), hasEnded], [6, true]);
  },
};
