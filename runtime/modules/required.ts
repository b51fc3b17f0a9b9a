// Lets `require` find the modules that were bundled with the one that calls it.

import { type ChunkInfo, describeSite, nativeSite, type Site } from "../calls/sites.ts";
import { endCall, recordCall } from "../reflection/records.ts";
import { current, type LinkedModule, type State } from "../state.ts";
import { rawGet, rawSet } from "../tables/raw-access.ts";
import type { LuaFunction } from "../values/values.ts";
import { type Definition, link, type Module, runModule, running, type SetUpStep } from "./linking.ts";

/** The last two are for a name made from `...`: how many parts of the module's own name go, and what follows. */
type Edge = [name: string, target: Definition, dropped?: number, rest?: string];

/** For each module, its edges and what the names that it requires stand for. */
const requirers = new WeakMap<ChunkInfo, { edges: Edge[]; targets: Map<string, Module> }>();
/** The module that first had each name. Another of the same name gets its own key in `package.loaded`. */
const ownersOfNames = () => new Map<string, Module>();
/** A file's name would not do for that key: a dev server links one version of a file after another. */
const serialNumbers = () => new Map<Module, number>();

function privateKey(state: State, module: Module, name: string): string {
  const serials = state.part(serialNumbers);
  if (!serials.has(module)) serials.set(module, serials.size);
  return `${name}#${serials.get(module)}`;
}

/** Frees a module's names for another. Code that was linked to it still gets its result. */
export function disown(state: State, module: Module): void {
  const owners = state.part(ownersOfNames);
  for (const [name, owner] of owners) {
    if (owner !== module) continue;
    owners.delete(name);
    rawSet(state.loaded, privateKey(state, module, name), rawGet(state.loaded, name));
    rawSet(state.loaded, name, undefined);
  }
}

function connect(state: State, module: Module, name: string, definition: Definition): void {
  const target = link(state, definition);
  requirers.get(module)?.targets.set(name, target);
  const owners = state.part(ownersOfNames);
  if (!owners.has(name)) owners.set(name, target);
}

/** A module may be required under another name than the compiler expected, and its neighbours' names follow. */
function connectRelatives(state: State, module: Module, name: string): void {
  const own = name.replace(/\.init$/, "").split(".");
  for (const [, target, dropped, rest] of requirers.get(module)?.edges ?? []) {
    if (dropped === undefined) continue;
    const parts = [...own.slice(0, Math.max(0, own.length - dropped)), rest];
    connect(state, module, parts.filter(Boolean).join("."), target);
  }
}

export function findLinked(site: Site, name: string): LinkedModule | undefined {
  const { state } = current;
  // `pcall(require, name)` has no site, and is nearly always part of a module that is loading.
  const caller = describeSite(site)?.chunk ?? state.part(running).module;
  const owner = state.part(ownersOfNames).get(name);
  const module = (caller && requirers.get(caller)?.targets.get(name)) ?? owner;
  if (module === undefined) return undefined;
  const loader: LuaFunction = (loaderSite, ...values) => {
    connectRelatives(state, module, name);
    if (module.isUnclaimed) {
      module.isUnclaimed = false;
      return module.outcome?.value;
    }
    // `debug.getinfo(3)` is how a file asks whether it was required.
    const record = recordCall(site, nativeSite);
    try {
      return runModule(state, module, name, loaderSite, values);
    } finally {
      endCall(record);
    }
  };
  return {
    key: module === owner ? name : privateKey(state, module, name),
    loader,
    file: module.source.slice(1),
  };
}

/** A step that links the modules that one requires. */
export function requires(...edges: Edge[]): SetUpStep {
  return (state, module) => {
    state.findLinked ??= findLinked;
    requirers.set(module, { edges, targets: new Map() });
    for (const [name, target] of edges) connect(state, module, name, target);
  };
}
