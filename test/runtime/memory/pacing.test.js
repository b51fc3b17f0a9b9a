// When collections happen that the program has not asked for, on a clock that the test moves.

import { afterEach, expect, test, vi } from "vitest";
import * as heap from "../../../runtime/engine/heap.ts";
import { createState } from "../../../runtime/lib/library.ts";
import { Collector } from "../../../runtime/memory/collector.ts";
import { current } from "../../../runtime/state.ts";
import { rawGet, rawSet } from "../../../runtime/tables/raw-access.ts";
import { record, Table } from "../../../runtime/tables/table.ts";

afterEach(() => vi.restoreAllMocks());

function setUp() {
  current.state = createState("5.4");
  // Each reading takes a millisecond, so each collection does too.
  let time = 0;
  vi.spyOn(performance, "now").mockImplementation(() => time++);
  const collector = new Collector();
  const collect = vi.spyOn(collector, "collect");
  function weakTable() {
    const table = new Table();
    table.λmeta = record({ __mode: "v" });
    collector.watch(table);
    return table;
  }
  /** Rounded to the collector's least patience. */
  function nextWait() {
    const start = time;
    for (collect.mockClear(); collect.mock.calls.length === 0; ) collector.collectIfDue();
    return Math.round((time - start) / 50);
  }
  const table = weakTable();
  nextWait();
  return { table, collector, collect, weakTable, nextWait };
}

const addGarbage = (table, key) => rawSet(table, key, new Table());

test("the wait grows, up to a limit, while weak tables lose nothing", () => {
  const { nextWait } = setUp();
  expect([nextWait(), nextWait(), nextWait()]).toEqual([3, 9, 9]);
});

test.for([1, "name", 0.5])("losing the entry at %j makes the wait short again", (key) => {
  const { table, nextWait } = setUp();
  addGarbage(table, key);
  expect([nextWait(), nextWait()]).toEqual([3, 1]);
  expect(rawGet(table, key)).toBeUndefined();
});

test("so does a new weak table", () => {
  const { weakTable, nextWait } = setUp();
  weakTable();
  expect(nextWait()).toBe(1);
});

test("a program that moves on is stopped only after ten seconds, and then ever more rarely", () => {
  const { collector, collect } = setUp();
  function secondsToCollection() {
    const start = performance.now();
    collect.mockClear();
    for (let site = 0; collect.mock.calls.length === 0; site++) collector.collectIfDue(site);
    return 10 * Math.round((performance.now() - start) / 10_000);
  }
  expect([secondsToCollection(), secondsToCollection(), secondsToCollection()]).toEqual([10, 10, 20]);
});

test.for([
  ["stay as they are", 200, () => {}],
  ["are new each time", 200, ({ weakTable }) => fill(weakTable(), 0)],
  ["grow with it", 70, ({ table }, round) => fill(table, 100 * round)],
])("a growing heap whose weak tables %s is collected at %i MB", ([, expected, work]) => {
  const program = setUp();
  const { collector, collect } = program;
  let megabytes = 0;
  collector.lastSize = 0;
  vi.spyOn(heap, "heapSize").mockImplementation(() => megabytes * 1e6);
  for (collect.mockClear(); collect.mock.calls.length === 0; collector.collectIfDue(megabytes)) {
    megabytes += 10;
    work(program, megabytes);
  }
  expect(megabytes).toBe(expected);
});

function fill(table, first) {
  for (let key = first; key < first + 100; key++) addGarbage(table, key);
}
