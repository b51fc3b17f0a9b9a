// What it costs to cross between JavaScript and Lua, here and in wasmoon.

import { LuaFactory } from "wasmoon";
import { createLua } from "../dist/src/index.js";
import { median } from "./statistics.js";

const source = `
  function add(a, b) return a + b end
  function total(records)
    for _, record in ipairs(records) do record.total = record.price * record.count end
    return records
  end`;

const callCount = 100_000;
const runs = 3;

function check(actual, expected) {
  if (actual !== expected) throw new Error(`the boundary benchmark got ${actual} in place of ${expected}`);
}

function callOften({ add }) {
  let sum = 0;
  for (let call = 0; call < callCount; call++) sum = add(sum, 1);
  check(sum, callCount);
}

function handOver(count) {
  const records = Array.from({ length: count }, (_, id) => ({
    id,
    name: `item ${id}`,
    price: 2.5,
    count: 4,
  }));
  return ({ total }) => {
    let sum = 0;
    for (const record of total(records)) sum += record.total + (record.name === `item ${record.id}` ? 0 : 1);
    check(sum, 10 * count);
  };
}

async function openMoonlift() {
  const lua = createLua();
  lua.run(source);
  return { add: lua.globals.add, total: lua.globals.total };
}

/** Without proxies wasmoon copies plain data to real tables too, so that both do the same work. */
async function openWasmoon() {
  const lua = await new LuaFactory().createEngine({ enableProxy: false });
  lua.doStringSync(source);
  return { add: lua.global.get("add"), total: lua.global.get("total"), close: () => lua.global.close() };
}

async function time(open, work) {
  const times = [];
  for (let run = 0; run < runs; run++) {
    const engine = await open();
    const start = performance.now();
    work(engine);
    times.push(performance.now() - start);
    engine.close?.();
  }
  return median(times);
}

/** Rows of median milliseconds, warm-up included. The two sizes show how the cost grows. */
export async function measureBoundary() {
  const jobs = {
    "100,000 calls of a small function": callOften,
    "10,000 records there and back": handOver(10_000),
    "100,000 records there and back": handOver(100_000),
  };
  const rows = [];
  for (const [name, work] of Object.entries(jobs))
    rows.push({ name, moonlift: await time(openMoonlift, work), wasmoon: await time(openWasmoon, work) });
  return rows;
}
