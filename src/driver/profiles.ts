// The uses of the compiler.

import { hasProperTailCalls } from "../../runtime/engine/tail-calls.ts";
import type { CompileRequest } from "../../runtime/loading/compiler-contract.ts";
import type { Profile } from "../analysis/profile.ts";

const unknownProgram = { yielding: "anywhere", probes: true } as const;

/** A chunk that a running program loads: `moonlift run`, `createLua`, `load` and `require`. */
export function loadedChunk(request: CompileRequest, debug: boolean): Profile {
  const { siteBase, environmentIsTable, isYieldable, poll, countsBytes, reflection } = request;
  const main = isYieldable ? "yields" : "recompiles";
  return {
    ...unknownProgram,
    isModule: false,
    debug,
    reflection,
    environmentIsTable,
    siteBase,
    poll,
    countsBytes,
    main,
    avoidsTailCalls: hasProperTailCalls(),
  };
}

/** An ES module that may come to run beside any other: `moonlift compile`, and a bundler while it serves. */
export function separateModule({ debug = false, reflect = false, objects = "copy" }): Profile {
  const reflection = reflect ? "frames" : undefined;
  const sharesObjects = objects === "live";
  return {
    ...unknownProgram,
    isModule: true,
    debug,
    reflection,
    sharesObjects,
    environmentIsTable: true,
    main: "plain",
  };
}

/** A module of a program that has been seen whole: `moonlift build`, and a bundler's production build. */
export function linkedModule(separate: Profile, knowledge: Partial<Profile>): Profile {
  return { ...separate, ...knowledge };
}
