// How the engine is set up for the thread that runs a script. It gets no V8 flags: those that tune the optimizer
// or the collector gain too little to pay for the code caches that any flag invalidates.

import type { ResourceLimits } from "node:worker_threads";

export function resourceLimits(machineMegabytes: number): ResourceLimits {
  return {
    // Room for 150,000 calls inside a coroutine. More would only make endless recursion slower to stop.
    stackSizeMb: 200,
    maxYoungGenerationSizeMb: 48,
    // Lua takes what the machine has. A little is left, so that running out is an error and not a kill.
    maxOldGenerationSizeMb: Math.floor(0.75 * machineMegabytes),
  };
}
