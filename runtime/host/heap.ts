// What the engine tells of its heap, and a way to collect it. Node is looked for at run time, so this runs anywhere.

function builtin<Name extends "node:v8" | "node:vm">(name: Name) {
  return globalThis.process?.getBuiltinModule?.(name);
}

/** The bytes in use, or 0 where the engine does not say. */
export function heapSize(): number {
  const { memory } = performance as { memory?: { usedJSHeapSize: number } };
  return builtin("node:v8")?.getHeapStatistics().used_heap_size ?? memory?.usedJSHeapSize ?? 0;
}

/** Gives a function that makes a full, synchronous collection, where there can be one. */
export function findEngineCollector(): (() => void) | undefined {
  const [v8, vm] = [builtin("node:v8"), builtin("node:vm")];
  if (v8 === undefined || vm === undefined || process.versions.bun || process.versions.deno) return undefined;
  v8.setFlagsFromString("--expose-gc");
  const context = vm.createContext({}, { microtaskMode: "afterEvaluate" });
  // Running a script there ends a job, which releases what each `WeakRef` holds on to until then.
  const script = new vm.Script("globalThis.gc");
  return script.runInContext(context) && (() => script.runInContext(context)());
}
