// What code that was compiled for a state with limits calls, to charge its steps and its memory.

import type { Site } from "../calls/sites.ts";
import { current } from "../state.ts";
import { setIndex } from "../tables/indexing.ts";
import { rawGet } from "../tables/raw-access.ts";
import { Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import type { LuaValue, Results } from "../values/values.ts";
import { type Budget, sizes } from "./budget.ts";

function budgetAt(site: Site): Budget | undefined {
  const { budget } = current.state;
  budget?.reach(site);
  return budget;
}

/** At the start of each function and of each pass through a loop. */
export function countStep(site: Site): void {
  current.state.budget?.step(site);
}

/** Of a value that has just been made. A table's other keys are known from its constructor. */
export function sizeOf(value: LuaValue): number {
  if (typeof value === "string") return value.length > 1 ? sizes.string + value.length : 0;
  if (typeof value === "function") return sizes.closure;
  return value instanceof Table ? sizes.table + sizes.item * (value.λarray.length - 1) : 0;
}

/** Surrounds a table constructor that has this many keys, a function expression or a concatenation. */
export function allocated(site: Site, value: LuaValue, keyCount = 0): LuaValue {
  if (uses.limits) budgetAt(site)?.allocate(sizeOf(value) + sizes.item * keyCount);
  return value;
}

/** By how much a store makes a table grow. */
export function growthOf(table: LuaValue, key: LuaValue, value: LuaValue): number {
  if (value === undefined || !(table instanceof Table) || rawGet(table, key) !== undefined) return 0;
  if (typeof key === "string") return sizes.field;
  return typeof key === "number" && key >= 0 && key <= table.λarray.length ? sizes.item : sizes.entry;
}

/** `setIndex`, which also charges for a new key. */
export function storeCounted(site: Site, table: LuaValue, key: LuaValue, value: LuaValue): Results {
  const growth = uses.limits ? growthOf(table, key, value) : 0;
  if (uses.limits && growth > 0) budgetAt(site)?.allocate(growth);
  return setIndex(site, table, key, value);
}
