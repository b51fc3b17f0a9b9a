// What compiled code calls so that collections happen, and find the garbage that Lua would.

import { current, type State } from "../state.ts";
import { Table } from "../tables/table.ts";
import type { LuaValue, Userdata } from "../values/values.ts";
import { Collector } from "./collector.ts";
import { watching } from "./watching.ts";

const collectors = new WeakMap<State, Collector>();

export function currentCollector(): Collector {
  let collector = collectors.get(current.state);
  if (collector === undefined) {
    collector = new Collector();
    collectors.set(current.state, collector);
    watching.watch = watch;
  }
  return collector;
}

function watch(object: Table | Userdata): void {
  currentCollector().watch(object);
  poll();
}

/** Runs every finalizer that is left, as closing a state does. */
export function finalizeAll(): void {
  collectors.get(current.state)?.finalizers.runAll();
}

const pollsBetweenChecks = 10000;
let pollsLeft = 0;

/** Synchronous code gives the engine no moment at which to clear a weak reference, so it has to stop by itself. */
export function poll(): void {
  if (--pollsLeft > 0) return;
  pollsLeft = pollsBetweenChecks;
  currentCollector().collectIfDue();
}

/** Wraps a table whose metatable is about to be given a `__mode`. */
export function mayWeaken(value: LuaValue): LuaValue {
  if (value instanceof Table) currentCollector().watchWeak(value);
  return value;
}

/** Does nothing. Its arguments stay alive until the call, and overwrite what the engine's registers still hold. */
export function touch(): boolean {
  // A minifier would remove the calls of an empty function.
  return true;
}
