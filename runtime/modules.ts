// Links compiled modules into the state that their dialect shares, and runs each once, when it is first needed.

import { type ExportedFunction, exportValue, runInState } from "./interop/index.ts";
import { createState, install } from "./library.ts";
import { guardStringLibrary } from "./modules-strings.ts";
import { rawGet } from "./raw-access.ts";
import { type ChunkInfo, describeSite, nativeSite, registerChunk, type Site } from "./sites.ts";
import type { LinkedModule, LuaVersion, State } from "./state.ts";
import { andThen } from "./suspension.ts";
import type { Fields } from "./table.ts";
import { first, type LuaFunction, type LuaValue } from "./values.ts";

/** Changes whenever modules compiled before would no longer run correctly. */
export const moduleFormat = 1;

/** The last two are for a name made from `...`: how many parts of the module's own name go, and what follows. */
type Edge = [name: string, target: Definition, dropped?: number, rest?: string];

interface Description extends ChunkInfo {
  format: number;
  setUp: ((state: State) => unknown)[];
  requires: Edge[];
  load(base: Site): (environment: LuaValue) => LuaFunction;
}

/** What a compiled module holds. Calling it runs no Lua. */
export type Definition = () => Description;

/** The definition of a Lua module also has its dialect, and the name that it has when JavaScript imports it. */
export type LuaDefinition = () => Description & { lua: LuaVersion; name: string };

interface Module extends Description {
  /** What the names that it requires stand for. */
  edges: Map<string, Module>;
  instantiate?: (environment: LuaValue) => LuaFunction;
  /** What it first gave. */
  outcome?: { value: LuaValue };
  /** An import has run it, and the next `require` takes that result. */
  isUnclaimed?: boolean;
}

class Linker {
  readonly state: State;
  private readonly modules = new Map<Definition, Module>();
  /** The module that first had each name. Another of the same name gets its own key in `package.loaded`. */
  private readonly owners = new Map<string, Module>();
  private running: Module | undefined;

  constructor(version: LuaVersion) {
    this.state = createState(version);
    this.state.findLinked = (site, name) => this.find(site, name);
  }

  /** Sets up the whole graph before any of it runs, so that no module sees a library grow. */
  link(definition: Definition): Module {
    let module = this.modules.get(definition);
    if (module) return module;
    module = { ...checked(definition()), edges: new Map() };
    this.modules.set(definition, module);
    for (const step of module.setUp) step(this.state);
    for (const [name, target] of module.requires) this.connect(module, name, this.link(target));
    return module;
  }

  mainOf(module: Module): LuaFunction {
    module.instantiate ??= module.load(registerChunk(module));
    return module.instantiate(this.state.globals);
  }

  run(module: Module, name: string, values: LuaValue[], site = nativeSite): LuaValue {
    const ownName = name.replace(/\.init$/, "").split(".");
    for (const [, target, dropped, rest] of module.requires) {
      if (dropped === undefined) continue;
      const parts = [...ownName.slice(0, Math.max(0, ownName.length - dropped)), rest];
      this.connect(module, parts.filter(Boolean).join("."), this.link(target));
    }
    const outer = this.running;
    this.running = module;
    try {
      module.instantiate ??= module.load(registerChunk(module));
      return andThen(module.instantiate(this.state.globals)(site, ...values), (results) => {
        module.outcome ??= { value: first(results) ?? rawGet(this.state.loaded, name) };
        return first(results);
      });
    } finally {
      this.running = outer;
    }
  }

  private connect(module: Module, name: string, target: Module): void {
    module.edges.set(name, target);
    if (!this.owners.has(name)) this.owners.set(name, target);
  }

  private find(site: Site, name: string): LinkedModule | undefined {
    // `pcall(require, name)` has no site, and is nearly always part of a module that is loading.
    const caller = (describeSite(site)?.chunk as Partial<Module> | undefined) ?? this.running;
    const owner = this.owners.get(name);
    const module = caller?.edges?.get(name) ?? owner;
    if (module === undefined) return undefined;
    const loader: LuaFunction = (loaderSite, ...values) => {
      if (!module.isUnclaimed) return this.run(module, name, values, loaderSite);
      module.isUnclaimed = false;
      return module.outcome?.value;
    };
    return { key: module === owner ? name : name + module.source, loader, file: module.source.slice(1) };
  }
}

function checked<Checked extends Description>(description: Checked): Checked {
  const { format, source } = description;
  if (format === moduleFormat) return description;
  throw new Error(
    `${source.slice(1)} has module format ${format}, and this Moonlift runs format ${moduleFormat}: compile it again`,
  );
}

const linkers: Partial<Record<LuaVersion, Linker>> = {};

/** A step of `setUp` that installs some members of a library. */
export function members(library: string, fields: Fields): (state: State) => void {
  return (state) => install(state, library, fields);
}

function linkModule(definition: LuaDefinition): [Linker, Module] {
  const { lua } = checked(definition());
  linkers[lua] ??= new Linker(lua);
  const linker = linkers[lua];
  const module = linker.link(definition);
  guardStringLibrary(linker.state);
  return [linker, module];
}

/** Gives JavaScript a module's result. A script takes `values` in `...`, and a library its name. */
export function importModule(definition: LuaDefinition, values?: string[]): unknown {
  const [linker, module] = linkModule(definition);
  const { state } = linker;
  const { name, source } = definition();
  return runInState(state, () => {
    if (module.outcome === undefined) {
      linker.run(module, name, values ?? (state.edition < 5.2 ? [name] : [name, source.slice(1)]));
      module.isUnclaimed = true;
    }
    return exportValue(state, module.outcome?.value);
  });
}

/** Gives JavaScript a script's main function, which it can call so that the script may await. */
export function importScript(definition: LuaDefinition): ExportedFunction {
  const [linker, module] = linkModule(definition);
  return exportValue(linker.state, linker.mainOf(module)) as ExportedFunction;
}
