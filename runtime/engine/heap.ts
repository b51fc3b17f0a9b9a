// What the engine tells of its heap, and a way to collect it. Standard JavaScript has neither, so each is tried
// through Node's interfaces, which other runtimes offer in part: a function that they lack may throw.

import { ifPossible } from "./if-possible.ts";

function builtin<Name extends "node:v8" | "node:vm">(name: Name) {
  return globalThis.process?.getBuiltinModule?.(name);
}

function sizeOfDataSpaces(): number | undefined {
  return builtin("node:v8")
    ?.getHeapSpaceStatistics()
    .filter(({ space_name }) => !/^(code|trusted)/.test(space_name))
    .reduce((sum, space) => sum + space.space_used_size, 0);
}

/** The bytes in use but for compiled code, or 0 where the engine does not say. */
export function heapSize(): number {
  const { memory } = performance as { memory?: { usedJSHeapSize: number } };
  return ifPossible(sizeOfDataSpaces) ?? memory?.usedJSHeapSize ?? 0;
}

/** A script in a context that has a queue of its own is a job. It gives that context's `gc`. */
function prepareJob(): (() => unknown) | undefined {
  const [v8, vm] = [builtin("node:v8"), builtin("node:vm")];
  if (!v8 || !vm) return undefined;
  v8.setFlagsFromString("--expose-gc");
  const context = vm.createContext({}, { microtaskMode: "afterEvaluate" });
  // The engine refuses cached code that was made under other flags.
  v8.setFlagsFromString("--no-expose-gc");
  const script = new vm.Script("globalThis.gc");
  return () => script.runInContext(context);
}

let runJob: (() => unknown) | undefined;

/** The engine keeps what a `WeakRef` points at until the current job ends, which synchronous code never lets it. */
export function endJob(): unknown {
  runJob ??= ifPossible(prepareJob) ?? (() => undefined);
  return runJob();
}

/** Gives a function that makes a full, synchronous collection, where there can be one. */
export function findEngineCollector(): (() => void) | undefined {
  const collect = endJob();
  if (typeof collect !== "function") return undefined;
  return () => {
    endJob();
    collect();
  };
}
