// Gives each module of a program what the others ask of it. A `setfenv` in one file needs the `_ENV` of functions in
// every file, and a function that reads its caller's locals needs frames wherever it is called.

import type { Reflection } from "../../../runtime/calls/sites.ts";
import type { Require } from "../../analysis/capabilities/requires.ts";
import type { Profile } from "../../analysis/profile.ts";
import { anyName } from "../../analysis/reflection/callers.ts";
import { isSwitched } from "../../analysis/reflection/demands.ts";
import { strongest } from "../../analysis/reflection/reflection.ts";
import { analyse } from "../../driver/driver.ts";
import type * as Lua from "../../syntax/ast.ts";
import { type ModuleFacts, withFacts } from "../module-facts.ts";

/** The modules that run whenever the program does. One that no other names is taken for an entry. */
function certainModules(modules: ModuleFacts[]): Set<ModuleFacts> {
  const isNamedBy = ({ name }: ModuleFacts, edge: Require) => `.${edge.name}`.endsWith(`.${name}`);
  const edges = modules.flatMap(({ requires }) => requires.known);
  const certain = new Set(
    modules.filter((module, index) => index === 0 || !edges.some((edge) => isNamedBy(module, edge))),
  );
  for (const { requires } of certain) {
    for (const edge of requires.known.filter(({ need }) => need === "certain"))
      for (const module of modules) if (isNamedBy(module, edge)) certain.add(module);
  }
  return certain;
}

export interface FrameRequest {
  module: ModuleFacts;
  place: Lua.Span;
  /** Frames everywhere are too dear for a hook that waits behind a switch, as a profiler's or a debugger's does. */
  isGranted: boolean;
}

/** The calls that need frames in every module: those that set a hook, and those that walk the whole stack. */
export function frameRequestsIn(modules: ModuleFacts[]): FrameRequest[] {
  const asking = modules.filter(({ facts }) => facts.reflection.requests.ofAll.has("frames"));
  const certain = asking.length > 0 ? certainModules(modules) : undefined;
  return asking.map((module) => {
    const { reflection, scopes } = module.facts;
    const place = reflection.requests.ofAll.get("frames") as Lua.Span;
    return { module, place, isGranted: !isSwitched(place, scopes) && certain?.has(module) === true };
  });
}

/** The profile under which a module does what the others ask, unless it does so already. */
function profileFor(
  { facts }: ModuleFacts,
  others: ModuleFacts[],
  keepsFrames: boolean,
): Profile | undefined {
  const isCalledHere = (name: string) => name === anyName || facts.words.has(name);
  const wanted: Reflection[] = keepsFrames ? ["frames"] : [];
  const farCallees = new Map(facts.profile.farCallees);
  let isDeeper = false;
  for (const other of others) {
    const { ofAll, inspectors, depths } = other.facts.reflection.requests;
    wanted.push(...[...ofAll.keys()].filter((each) => each !== "frames"));
    if ([...inspectors.keys()].some(isCalledHere)) wanted.push("frames");
    for (const [name, depth] of depths) {
      if (!isCalledHere(name) || (farCallees.get(name) ?? 0) >= depth) continue;
      farCallees.set(name, depth);
      isDeeper = true;
    }
  }
  const reflection = strongest(facts.reflection.strength, ...wanted);
  const isStronger = reflection !== facts.reflection.strength;
  return isStronger || isDeeper ? { ...facts.profile, reflection, farCallees } : undefined;
}

/** Analyses again, in place, each module that has to offer more. */
export function grantRequests(modules: ModuleFacts[]): void {
  const keepsFrames = frameRequestsIn(modules).some(({ isGranted }) => isGranted);
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const module of modules) {
      const profile = profileFor(
        module,
        modules.filter((other) => other !== module),
        keepsFrames,
      );
      if (profile === undefined) continue;
      const { chunk, dialect } = module.facts;
      Object.assign(module, withFacts(module, analyse(chunk, dialect, profile)));
      hasChanged = true;
    }
  }
}
