// Seeded histories of operations on one table, each compared with a plain `Map`.

import { expect, test } from "vitest";
import { createState } from "../../../runtime/lib/library.ts";
import { insert, remove } from "../../../runtime/lib/table/editing.ts";
import { current } from "../../../runtime/state.ts";
import { setIndex } from "../../../runtime/tables/indexing.ts";
import { iterate, next } from "../../../runtime/tables/iteration.ts";
import { hasRoom, rawGet, rawLength, rawSet } from "../../../runtime/tables/raw-access.ts";
import { Table } from "../../../runtime/tables/table.ts";
import { nextKey } from "../../../runtime/tables/traversal.ts";

const histories = Number(process.env.TABLE_HISTORIES ?? 100);
const longPrefix = "x".repeat(16400);
const objects = Array.from({ length: 600 }, (_, index) => (index % 2 ? new Table() : () => index));

/** Each gives a key of its kind for a number. */
const keyKinds = [
  (number) => number,
  (number) => number + 1,
  (number) => number * 7 - 20,
  (number) => number * 2 ** 32,
  (number) => number + 0.5,
  (number) => 2n ** 62n + BigInt(number),
  (number) => number % 2 === 0,
  (number) => `key${number}`,
  (number) => `key${number}`,
  (number) => `${number}`,
  (number) => longPrefix + (10 + (number % 12)),
  (number) => `${longPrefix}${number % 3}${10 + (number % 24)}${"y".repeat(40 + (number % 2))}`,
  (number) => objects[number],
  (number) => objects[number],
];

function check(condition, what) {
  if (!condition) throw new Error(what);
}

class History {
  table = new Table();
  model = new Map();
  /** Only a new key ends them. */
  traversals = [];

  constructor(seed) {
    this.seed = seed * 7919 + 1;
    this.range = this.pick([4, 10, 40, 150, 600]);
    this.tail = this.pick([-30, 0, 5, 1000]);
    this.kinds = Array.from({ length: 1 + this.below(3) }, () => this.pick(keyKinds));
  }

  below(limit) {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed % limit;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  anyKey() {
    return this.pick(this.kinds)(this.below(this.range));
  }

  /** Through the runtime, or as compiled code does it inline. */
  store(key, value) {
    const { table, model } = this;
    if (value !== undefined && !model.has(key)) this.traversals = [];
    const isInline = this.below(3) === 0;
    if (isInline && typeof key === "string") table[key] = value;
    else if (isInline && typeof key === "number" && key >= 0 && hasRoom(table, key, value))
      table.λarray[key] = value;
    else if (isInline) rawSet(table, key, value);
    else setIndex(0, table, key, value);
    if (value === undefined) model.delete(key);
    else model.set(key, value);
  }

  read(key) {
    const value = typeof key === "string" && this.below(3) === 0 ? this.table[key] : rawGet(this.table, key);
    check(value === this.model.get(key), "read a wrong value");
  }

  border() {
    const length = rawLength(this.table);
    check((length === 0 || this.model.has(length)) && !this.model.has(length + 1), "found no border");
    return length;
  }

  begin() {
    const loop = this.below(2) ? iterate(0, [next, this.table]) : undefined;
    this.traversals.push({ loop, key: undefined, seen: new Set() });
  }

  advance(traversal) {
    const { loop, seen } = traversal;
    const ahead = nextKey(this.table, traversal.key);
    const key = loop ? (loop.step(0) ? loop.first : undefined) : nextKey(this.table, traversal.key);
    check(key === ahead, "two steps from one key differ");
    if (key === undefined) {
      for (const present of this.model.keys()) check(seen.has(present), "skipped a key");
      this.traversals = this.traversals.filter((other) => other !== traversal);
      return;
    }
    check(this.model.has(key) && !seen.has(key), "gave a key twice, or an absent one");
    if (loop) check(loop.second === this.model.get(key), "gave a stale value");
    seen.add(key);
    traversal.key = key;
  }

  /** What is legal while a traversal is under way. */
  disturb() {
    const traversal = this.pick(this.traversals);
    const key = this.below(2) ? (traversal.key ?? this.anyKey()) : this.anyKey();
    this.pick([
      () => this.store(key, undefined),
      () => this.model.has(key) && this.store(key, this.below(100)),
      () => this.read(key),
      () => this.border(),
      () => this.pop(),
      () => this.traversals.length < 3 && this.begin(),
    ])();
  }

  pop() {
    const last = this.border();
    if (last === 0 || rawLength(this.table) !== last) return;
    check(remove(0, this.table) === this.model.get(last), "removed a wrong value");
    this.model.delete(last);
  }

  push() {
    const last = this.border();
    if (rawLength(this.table) !== last) return;
    insert(0, this.table, true);
    this.model.set(last + 1, true);
  }

  traverse() {
    const calm = this.pick([1, 2, 10]);
    for (this.begin(); this.traversals.length > 0; ) {
      if (this.below(calm) === 0) this.disturb();
      this.advance(this.pick(this.traversals));
    }
  }

  /** Leaves long runs of cleared keys at the front. */
  drain() {
    const key = nextKey(this.table, undefined);
    check(key === undefined ? this.model.size === 0 : this.model.has(key), "gave a wrong first key");
    if (key !== undefined) this.store(key, undefined);
  }

  /** Clears each key as it is given, but for key 0, which must not be given again. */
  empty() {
    this.begin();
    for (const [traversal] = this.traversals.slice(-1); this.traversals.includes(traversal); ) {
      this.advance(traversal);
      if (traversal.key !== undefined && traversal.key !== 0) this.store(traversal.key, undefined);
    }
  }

  /** Consecutive keys, of which the oldest go. */
  advanceQueue() {
    this.store(++this.tail, true);
    if (this.below(4) > 0) this.store(this.tail - (this.range >> 1), undefined);
  }

  run() {
    for (let phase = 0; phase < 25; phase++) {
      const step = this.pick([
        () => this.store(this.anyKey(), this.pick([1, false, "text", 2.5])),
        () => this.store(this.anyKey(), this.pick([1, undefined])),
        () => this.store(this.anyKey(), undefined),
        () => this.read(this.anyKey()),
        () => this.push(),
        () => this.drain(),
        () => this.advanceQueue(),
      ]);
      for (let count = this.below(this.range); count >= 0; count--) step();
      if (this.below(2)) this.traverse();
      if (this.below(8) === 0) this.empty();
    }
    for (const key of this.model.keys()) this.read(key);
  }
}

test("a table agrees with its model through random histories", () => {
  current.state = createState("5.4");
  for (let seed = 0; seed < histories; seed++)
    expect(() => new History(seed).run(), `seed ${seed}`).not.toThrow();
});
