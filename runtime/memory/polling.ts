// What compiled code calls so that collections happen, and find the garbage that Lua would.

import { nativeSite, type Site } from "../calls/sites.ts";
import { current } from "../state.ts";
import { Table } from "../tables/table.ts";
import type { LuaValue, Userdata } from "../values/values.ts";
import { Collector } from "./collector.ts";
import { watching } from "./watching.ts";

function createCollector(): Collector {
  watching.watch = watch;
  return new Collector();
}

export function currentCollector(): Collector {
  return current.state.part(createCollector);
}

function watch(object: Table | Userdata): void {
  currentCollector().watch(object);
  poll();
}

/** Runs every finalizer that is left, as closing a state does. */
export function finalizeAll(): void {
  if (watching.watch !== undefined) currentCollector().finalizers.runAll();
}

/** A prime, so that the checks do not keep step with a loop. */
const pollsBetweenChecks = 10007;
let pollsLeft = 0;

/** Synchronous code gives the engine no moment at which to clear a weak reference, so it has to stop by itself. */
export function poll(site: Site = nativeSite): void {
  if (--pollsLeft > 0) return;
  pollsLeft = pollsBetweenChecks;
  currentCollector().collectIfDue(site);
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
