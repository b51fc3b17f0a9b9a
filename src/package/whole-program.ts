// What a build learns from seeing every module: how leanly it may lower them, and what the runtime will not need.

import { State } from "../../runtime/state.ts";
import type { Profile } from "../analysis/profile.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import type { Uses } from "../link/program/constants.ts";
import { heldLibraries, mayRequireJs } from "../link/set-up.ts";
import { loopUses } from "./loop-uses.ts";
import { stringUses } from "./string-uses.ts";

interface Findings {
  lowering: Partial<Profile>;
  constants: Uses;
  /** Whether it can tell when a value dies. */
  watchesMemory: boolean;
}

function reaches(modules: ModuleFacts[], pattern: RegExp): boolean {
  return modules.some(
    ({ use, requires }) =>
      use.reachesLoad ||
      requires.computed.some(({ prefix }) => !prefix.includes(".")) ||
      requires.known.some(({ name }) => pattern.test(name)) ||
      [...use.named].some((path) => pattern.test(path)),
  );
}

/** Whether the globals are read and written only by name, so that the source shows every use of each. */
function isSealed(modules: ModuleFacts[]): boolean {
  return (
    !reaches(modules, /^(_G$|debug\b|module$|setfenv$)/) &&
    !modules.some(({ requires }) => requires.known.some(({ name }) => name === "package")) &&
    !modules.some(
      ({ facts }) => facts.profile.debug || facts.reflection.strength || /\b_ENV\b/.test(facts.chunk.source),
    )
  );
}

/** Whether the module can call a string function without spelling its name. */
function exposesStrings(module: ModuleFacts): boolean {
  return module.use.keepsComputed || heldLibraries(module).has("string");
}

/** In a sealed program, the globals that always hold their library, which no code can give a metatable. */
function plainLibraries(modules: ModuleFacts[]): Set<string> {
  const touched = new Set(modules.flatMap((module) => [...heldLibraries(module), ...module.use.replaced]));
  const named = modules.flatMap(({ use, paths }) => [...use.named].filter((path) => paths.isLibrary(path)));
  return new Set(named.filter((library) => !touched.has(library)));
}

/** The modules are all of one dialect. */
export function examineProgram(modules: ModuleFacts[]): Findings {
  const state = new State(modules[0].facts.dialect.version);
  const { edition, version } = state;
  const sealed = isSealed(modules);
  const awaits = modules.some(mayRequireJs);
  const dumps = modules.some(({ use }) => use.whole.has("string"));
  const reflects = modules.some(({ facts }) => facts.reflection.strength);
  const holdsSystem = modules.map(heldLibraries).some((held) => ["io", "os"].some((name) => held.has(name)));
  const uses: Uses = {
    olderDialects: edition < 5.4,
    luajit: version === "jit",
    lua55: version === "5.5",
    separateModules: false,
    loading: modules.some(({ use }) => use.reachesLoad),
    requiring: !sealed || reaches(modules, /^(require|package)\b/),
    nativeNames: !sealed || edition < 5.4,
    catching: !sealed || reaches(modules, /^(x?pcall$|coroutine\b)/),
    yielding: awaits || reaches(modules, /^coroutine\b/),
    files:
      holdsSystem ||
      reaches(modules, /^(io\.(open|lines|input|output|tmpfile)|os\.(remove|rename|tmpname)|package\b)/),
    commands: holdsSystem || reaches(modules, /^(io\.popen|os\.execute)/),
    ...(sealed && loopUses(modules)),
    ...(sealed && !modules.some(exposesStrings) && stringUses(modules, state)),
  };
  return {
    lowering: {
      yielding: uses.yielding ? "anywhere" : "none",
      // A module that is first required under `f.async` may await while it loads.
      main: awaits ? "yields" : "plain",
      probes: dumps || reflects || reaches(modules, /^(debug\b|string\.dump$|[gs]etfenv$)/),
      hasPlainGlobals: sealed,
      plainLibraries: sealed ? plainLibraries(modules) : undefined,
      closesNothing: uses.closing === false,
    },
    constants: uses,
    watchesMemory: modules.some(({ facts }) => facts.memory.isMentionedIn(facts.chunk)),
  };
}
