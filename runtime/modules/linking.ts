// Links compiled modules into the state that their dialect shares, and runs each when it is first needed.

import { type ChunkInfo, nativeSite, registerChunk, type Site } from "../calls/sites.ts";
import { andThen } from "../coroutines/suspension.ts";
import { type ExportedFunction, exportValue, runInState } from "../interop/index.ts";
import { createBareState, install } from "../lib/library.ts";
import type { State } from "../state.ts";
import { type Fields, fieldsOf } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { first, type LuaFunction, type LuaValue } from "../values/values.ts";
import type { LuaVersion } from "../versions.ts";

/** Changes whenever modules compiled before would no longer run correctly. */
export const moduleFormat = 1;

/** Prepares the state for a module. What no module's steps import stays out of a bundle. */
export type SetUpStep = (state: State, module: Module) => unknown;

interface Description extends ChunkInfo {
  format: number;
  setUp: SetUpStep[];
  load(base: Site): (environment: LuaValue) => LuaFunction;
}

/** What a compiled module holds. Calling it runs no Lua. */
export type Definition = () => Description;

/** The definition of a Lua module also has its dialect, and the name that it has when JavaScript imports it. */
export type LuaDefinition = () => Description & { lua: LuaVersion; name: string };

export interface Module extends Description {
  instantiate?: (environment: LuaValue) => LuaFunction;
  /** What it first gave. */
  outcome?: { value: LuaValue };
  /** An import has run it, and the next `require` takes that result. */
  isUnclaimed?: boolean;
}

const states: Partial<Record<LuaVersion, State>> = {};
const modules = new WeakMap<Definition, Module>();

/** The innermost module whose chunk is running. */
export const running = (): { module?: Module } => ({});

/** Sets up a module and all that it requires before any of them runs, so that none sees a library grow. */
export function link(state: State, definition: Definition): Module {
  let module = modules.get(definition);
  if (module) return module;
  module = definition();
  if (uses.separateModules && module.format !== moduleFormat) {
    throw new Error(
      `${module.source.slice(1)} has module format ${module.format}, not ${moduleFormat}: compile it again with this Moonlift`,
    );
  }
  modules.set(definition, module);
  if (uses.loading && module.seeksEnvironment) state.leastReflection ??= "environment";
  for (const step of module.setUp) step(state, module);
  return module;
}

function mainOf(state: State, module: Module): LuaFunction {
  module.instantiate ??= module.load(registerChunk(module));
  return module.instantiate(state.globals);
}

export function runModule(
  state: State,
  module: Module,
  name: string,
  site: Site,
  values: LuaValue[],
): LuaValue {
  const outer = uses.requiring ? state.part(running).module : undefined;
  if (uses.requiring) state.part(running).module = module;
  try {
    return andThen(mainOf(state, module)(site, ...values), (results) => {
      module.outcome ??= { value: first(results) ?? fieldsOf(state.loaded)[name] };
      return first(results);
    });
  } finally {
    if (uses.requiring) state.part(running).module = outer;
  }
}

/** A step that installs some members of a library. */
export function members(library: string, fields: Fields): SetUpStep {
  return (state) => install(state, library, fields);
}

export function sharedState(version: LuaVersion): State {
  states[version] ??= createBareState(version);
  // Any value may be a string, and indexing one is no error.
  install(states[version], "string", {});
  return states[version];
}

/** Gives JavaScript a module's result. A script takes `values` in `...`, and a library its name. */
export function importModule(definition: LuaDefinition, values?: string[]): unknown {
  const { lua, name, source } = definition();
  const state = sharedState(lua);
  const module = link(state, definition);
  return runInState(state, () => {
    if (module.outcome === undefined) {
      runModule(
        state,
        module,
        name,
        nativeSite,
        values ?? (state.edition < 5.2 ? [name] : [name, source.slice(1)]),
      );
      module.isUnclaimed = true;
    }
    return exportValue(state, module.outcome?.value);
  });
}

/** Gives JavaScript a script's main function, which it can call so that the script may await. */
export function importScript(definition: LuaDefinition): ExportedFunction {
  const state = sharedState(definition().lua);
  const module = link(state, definition);
  // The constants of a chunk are made in its state.
  return exportValue(
    state,
    runInState(state, () => mainOf(state, module)),
  ) as ExportedFunction;
}
