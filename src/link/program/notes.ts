// The lines of a program that cost it dearly, for a build to point out.

import { anyName } from "../../analysis/reflection/callers.ts";
import type { ModuleFacts } from "../module-facts.ts";
import { RequireError } from "../resolver.ts";
import { frameRequestsIn } from "./requests.ts";

/** `holder` is what the build makes. */
export function compilerNote(modules: ModuleFacts[], holder: "package" | "bundle"): RequireError | undefined {
  const reason = `this can reach 'load', so the ${holder} carries the Lua compiler, and uses eval when it loads code`;
  const module = modules.find(({ use }) => use.reachesLoad);
  return module?.use.reachesLoad && new RequireError(module, module.use.reachesLoad, reason);
}

/** What makes every module keep its frames, or else will throw because they do not. */
export function framesNotes(modules: ModuleFacts[]): RequireError[] {
  // A module has frames in its profile by `--reflect`, or by a request of another that has them by itself.
  const keepsFrames = modules.every(({ facts }) => facts.reflection.strength === "frames");
  if (keepsFrames && new Set(modules.map(({ facts }) => facts.profile.reflection)).size === 1) return [];
  const slow = "for this, every module keeps its frames as with --reflect, and runs several times slower";
  const failing =
    "if this ever runs it will throw, unless the build has --reflect (the option 'reflect: true')";
  const inspections = modules.flatMap((module) => {
    const place = module.facts.reflection.requests.inspectors.get(anyName);
    return place ? [{ module, place, isGranted: true }] : [];
  });
  const causes = [...frameRequestsIn(modules), ...inspections];
  const granted = causes.find(({ isGranted }) => isGranted);
  return (granted ? [granted] : causes).map(
    ({ module, place }) => new RequireError(module, place, granted ? slow : failing),
  );
}
