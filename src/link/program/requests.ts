// Gives each module of a program what the others ask of it. A `setfenv` in one file needs the `_ENV` of functions in
// every file, and a function that reads its caller's locals needs frames wherever it is called.

import type { Reflection } from "../../../runtime/calls/sites.ts";
import type { Profile } from "../../analysis/profile.ts";
import { anyName } from "../../analysis/reflection/callers.ts";
import { strongest } from "../../analysis/reflection/reflection.ts";
import { analyse } from "../../driver/driver.ts";
import { type ModuleFacts, withFacts } from "../module-facts.ts";

/** The profile under which a module does what the others ask, unless it does so already. */
function profileFor({ facts }: ModuleFacts, others: ModuleFacts[]): Profile | undefined {
  const isCalledHere = (name: string) => name === anyName || facts.words.has(name);
  const wanted: Reflection[] = [];
  const farCallees = new Map(facts.profile.farCallees);
  let isDeeper = false;
  for (const other of others) {
    const { ofAll, inspectors, depths } = other.facts.reflection.requests;
    wanted.push(...ofAll.keys());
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
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const module of modules) {
      const profile = profileFor(
        module,
        modules.filter((other) => other !== module),
      );
      if (profile === undefined) continue;
      const { chunk, dialect } = module.facts;
      Object.assign(module, withFacts(module, analyse(chunk, dialect, profile)));
      hasChanged = true;
    }
  }
}
