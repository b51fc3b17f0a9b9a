// What the engine tells of its heap, and a way to collect it. Node is looked for at run time, so this runs anywhere.

function builtin<Name extends "node:v8" | "node:vm">(name: Name) {
  return globalThis.process?.getBuiltinModule?.(name);
}

/** The bytes in use but for compiled code, or 0 where the engine does not say. */
export function heapSize(): number {
  const { memory } = performance as { memory?: { usedJSHeapSize: number } };
  const spaces = builtin("node:v8")?.getHeapSpaceStatistics();
  const data = spaces?.filter(({ space_name }) => !/^(code|trusted)/.test(space_name));
  return data?.reduce((sum, space) => sum + space.space_used_size, 0) ?? memory?.usedJSHeapSize ?? 0;
}

let runJob: (() => unknown) | undefined;

/** The engine keeps what a `WeakRef` points at until the current job ends, which synchronous code never lets it. */
export function endJob(): unknown {
  const [v8, vm] = [builtin("node:v8"), builtin("node:vm")];
  if (runJob === undefined && v8 && vm && !process.versions.bun && !process.versions.deno) {
    v8.setFlagsFromString("--expose-gc");
    const context = vm.createContext({}, { microtaskMode: "afterEvaluate" });
    // The engine refuses cached code that was made under other flags.
    v8.setFlagsFromString("--no-expose-gc");
    const script = new vm.Script("globalThis.gc");
    runJob = () => script.runInContext(context);
  }
  return runJob?.();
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
