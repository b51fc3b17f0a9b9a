// How the engine is set up for the thread that runs a script. It gets no V8 flags: none of those that tune
// the optimizer, the inline caches or the collector gains 5% on real applications, and a package could not set one.

import type { LuaVersion } from "../versions.ts";

/**
 * Lua 5.1 allows 16,000 nested calls. A stack for that many is small enough for V8 to record all of it when it
 * overflows, so that a traceback can show how the recursion began. The larger one would take seconds.
 */
export function hasShortStack(lua: LuaVersion): boolean {
  return lua === "5.1";
}

export function resourceLimits(lua: LuaVersion, machineMegabytes: number): Record<string, number> {
  return {
    // Room for 150,000 calls inside a coroutine. More would only make endless recursion slower to stop.
    stackSizeMb: hasShortStack(lua) ? 32 : 200,
    maxYoungGenerationSizeMb: 48,
    // Lua takes what the machine has. A little is left, so that running out is an error and not a kill.
    maxOldGenerationSizeMb: Math.floor(0.75 * machineMegabytes),
  };
}
