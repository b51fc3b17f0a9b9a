// The lines of a program that cost it dearly, for a build to point out.

import { anyName } from "../../analysis/reflection/callers.ts";
import type { ModuleFacts } from "../module-facts.ts";
import { RequireError } from "../resolver.ts";

/** `holder` is what the build makes. */
export function compilerNote(modules: ModuleFacts[], holder: "package" | "bundle"): RequireError | undefined {
  const reason = `this can reach 'load', so the ${holder} carries the Lua compiler, and uses eval when it loads code`;
  const module = modules.find(({ use }) => use.reachesLoad);
  return module?.use.reachesLoad && new RequireError(module, module.use.reachesLoad, reason);
}

export function framesNotes(modules: ModuleFacts[]): RequireError[] {
  const reason = "for this, every module keeps its frames as with --reflect, and runs several times slower";
  for (const module of modules.length > 1 ? modules : []) {
    const { ofAll, inspectors } = module.facts.reflection.requests;
    const place = ofAll.get("frames") ?? inspectors.get(anyName);
    if (place) return [new RequireError(module, place, reason)];
  }
  return [];
}
