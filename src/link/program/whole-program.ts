// What a build learns from seeing every module: how leanly it may lower them, and what the runtime will not need.

import { State } from "../../../runtime/state.ts";
import type { Profile } from "../../analysis/profile.ts";
import { type ModuleFacts, mayRequireJs, namesJs } from "../module-facts.ts";
import type { Uses } from "./constants.ts";
import { jitUses } from "./jit-uses.ts";
import { loopUses } from "./loop-uses.ts";
import { grantRequests } from "./requests.ts";
import { stringUses } from "./string-uses.ts";
import { findYielding } from "./yielding.ts";

export interface Knowledge {
  /** What the lowering of a module may count on. */
  profileOf(module: ModuleFacts): Partial<Profile>;
  uses: Uses;
  /** Whether it can tell when a value dies. */
  watchesMemory: boolean;
}

class Program {
  readonly modules: ModuleFacts[];
  readonly loads: boolean;
  /** Whether the globals are read and written only by name, so that the source shows every use of each. */
  readonly isSealed: boolean;
  private readonly reached: string[];
  private readonly whole: Set<string>;
  private readonly changed: Set<string>;

  constructor(modules: ModuleFacts[]) {
    this.modules = modules;
    const uses = modules.map(({ use }) => use);
    this.loads = uses.some(({ reachesLoad }) => reachesLoad);
    this.whole = new Set(uses.flatMap(({ whole }) => [...whole]));
    this.reached = [...new Set(uses.flatMap(({ named }) => [...named])), ...this.whole];
    this.changed = new Set([...this.whole, ...uses.flatMap((use) => [...use.replaced, ...use.altered])]);
    this.isSealed =
      !this.reaches(/^(debug\.|module$|setfenv$)/) &&
      !["_G", "debug", "package.loaded"].some((table) => this.changed.has(table)) &&
      !modules.some(
        ({ facts }) => facts.profile.debug || facts.reflection.strength || facts.words.has("_ENV"),
      );
  }

  reaches(pattern: RegExp): boolean {
    return this.loads || this.reached.some((path) => pattern.test(path));
  }

  holds(...libraries: string[]): boolean {
    return libraries.some((library) => this.whole.has(library));
  }

  /** Whether a path always gives what it gave at the start, in a sealed program. */
  isIntact(path: string): boolean {
    return !this.changed.has(path) && !this.changed.has(path.split(".")[0]);
  }

  /** In a sealed program, the globals that always hold their library, which no code can give a metatable. */
  plainLibraries(): Set<string> {
    const [{ paths }] = this.modules;
    const replaced = this.modules.map(({ use }) => use.replaced);
    const isPlain = (path: string) => !this.whole.has(path) && !replaced.some((paths) => paths.has(path));
    return new Set(this.reached.filter((path) => paths.isLibrary(path) && isPlain(path)));
  }
}

/** Code that is loaded, or a module whose name is computed, is taken to await only if the program says the word. */
function awaits(modules: ModuleFacts[]): boolean {
  return (
    modules.some(namesJs) ||
    (modules.some(mayRequireJs) && modules.some(({ facts }) => facts.words.has("await")))
  );
}

function findUses(program: Program, yields: boolean): Uses {
  const { modules, isSealed, loads } = program;
  const state = new State(modules[0].facts.dialect.version);
  const { edition, version } = state;
  const holdsSystem = program.holds("io", "os");
  const jit = jitUses(modules);
  const says = (word: string) => modules.some(({ facts }) => facts.words.has(word));
  const collecting = !isSealed || program.reaches(/^(collectgarbage|gcinfo)$/);
  // A buffer's `putf` takes formats too.
  const exposesStrings =
    program.holds("string") || jit.stringBuffers || modules.some(({ use }) => use.keepsComputed);
  return {
    olderDialects: edition < 5.4,
    luajit: version === "jit",
    lua55: version === "5.5",
    ...jit,
    separateModules: false,
    toolchain: false,
    debugging: false,
    limits: false,
    js: modules.some(mayRequireJs),
    loading: loads,
    requiring: !isSealed || program.reaches(/^(require|package)\b/),
    nativeNames: !isSealed || edition < 5.4,
    catching: !isSealed || yields || program.reaches(/^x?pcall$/),
    yielding: yields,
    awaiting: awaits(modules),
    finalizers: collecting || says("__gc") || says("gc") || says("newproxy"),
    collecting,
    files:
      holdsSystem ||
      program.reaches(/^(io\.(open|lines|input|output|tmpfile)|os\.(remove|rename|tmpname)|package\b)/),
    commands: holdsSystem || program.reaches(/^(io\.popen|os\.execute)/),
    ...(isSealed && loopUses(modules)),
    ...(isSealed && !exposesStrings && stringUses(modules, state)),
  };
}

/** The modules are all of one dialect. Those of which the others ask more are analysed again, in place. */
export function examineProgram(modules: ModuleFacts[]): Knowledge {
  grantRequests(modules);
  const program = new Program(modules);
  const { isSealed } = program;
  const yielding = findYielding(modules, isSealed);
  const uses = findUses(program, yielding !== "none");
  const reflects = modules.some(({ facts }) => facts.reflection.strength);
  const shared: Partial<Profile> = {
    yielding,
    // A module that is first required under `f.async` may await while it loads.
    main: uses.awaiting ? "yields" : "plain",
    probes: reflects || program.holds("debug") || program.reaches(/^(debug\.|[gs]etfenv$)/),
    keepsSource: modules.some(({ facts }) => facts.reflection.mayDump),
    hasPlainGlobals: isSealed,
    plainLibraries: isSealed ? program.plainLibraries() : undefined,
    boxesNothing: !uses.boxedIntegers,
    closesNothing: uses.closing === false,
  };
  return {
    profileOf: ({ paths }) => ({
      ...shared,
      standardFunctionAt(node) {
        const path = isSealed ? paths.of(node) : undefined;
        return path !== undefined && paths.isFunction(path) && program.isIntact(path) ? path : undefined;
      },
    }),
    uses,
    watchesMemory: modules.some(({ facts }) => facts.memory.isMentionedIn(facts.chunk)),
  };
}
