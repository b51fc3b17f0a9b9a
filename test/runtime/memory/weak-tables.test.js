// Where no collection can be forced, weak tables stay weakened while the program goes on using them.

import { expect, test } from "vitest";
import { findEngineCollector } from "../../../runtime/engine/heap.ts";
import { createState } from "../../../runtime/lib/library.ts";
import { hideLastingly, strengthen, weaken } from "../../../runtime/memory/weak-tables.ts";
import { current } from "../../../runtime/state.ts";
import { rawGet, rawSet } from "../../../runtime/tables/raw-access.ts";
import { record, Table } from "../../../runtime/tables/table.ts";
import { nextKey } from "../../../runtime/tables/traversal.ts";

function keysOf(table) {
  const keys = [];
  for (let key = nextKey(table); key !== undefined; key = nextKey(table, key)) keys.push(key);
  return keys;
}

function weakenedTable(kept) {
  const table = new Table();
  table.λmeta = record({ __mode: "kv" });
  for (const key of [1, "kept", kept]) rawSet(table, key, kept);
  for (const key of [2, "lost", "replaced", 0.5]) rawSet(table, key, new Table());
  rawSet(table, new Table(), kept);
  weaken(table, hideLastingly);
  return table;
}

test("a weakened table can be read and written, and loses only its garbage", () => {
  current.state = createState("5.4");
  const kept = new Table();
  const table = weakenedTable(kept);
  rawSet(table, "replaced", "text");
  findEngineCollector()();
  for (const step of [() => {}, strengthen]) {
    step(table);
    expect(keysOf(table)).toEqual([1, kept, "kept", "replaced"]);
    expect(keysOf(table).map((key) => rawGet(table, key))).toEqual([kept, kept, kept, "text"]);
  }
  expect(table.λhash.size).toBe(1);
});
