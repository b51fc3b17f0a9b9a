// How the engine is set up for the thread that runs a script.

import type { ResourceLimits } from "node:worker_threads";

/** V8's flags hold for the whole process, and are set just before that thread starts. */
export const engineFlags: readonly string[] = [];

export function resourceLimits(machineMegabytes: number): ResourceLimits {
  return {
    // Room for 150,000 calls inside a coroutine. More would only make endless recursion slower to stop.
    stackSizeMb: 200,
    maxYoungGenerationSizeMb: 48,
    // Lua takes what the machine has. A little is left, so that running out is an error and not a kill.
    maxOldGenerationSizeMb: Math.floor(0.75 * machineMegabytes),
  };
}
