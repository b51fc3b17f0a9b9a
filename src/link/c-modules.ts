// The steps that give a module the built-in C modules that it requires:
//
//     setUp: [$usePosix, $offerLfs]

import type * as js from "../lower/javascript/builders.ts";
import type { Imports } from "./imports.ts";

/** For each name, its folder in `runtime/lib`. */
const folders = new Map([
  ["lfs", "lfs"],
  ["lpeg", "lpeg"],
  ["re", "re"],
  ["cjson", "cjson"],
  ["cjson.safe", "cjson"],
  ["system", "system"],
  ["system.core", "system"],
  ["term", "term"],
  ["term.core", "term"],
  ["term.colors", "term"],
]);

const needPosix = ["lfs", "system", "term"];

export function isCModule(name: string): boolean {
  return folders.has(name);
}

export const cModuleNames = [...folders.keys()];

export function cModuleSteps(imports: Imports, names: string[]): js.Expression[] {
  const needed = new Set(names.flatMap((name) => folders.get(name) ?? []));
  const steps = [...needed].map((folder) => {
    const name = `offer${folder[0].toUpperCase()}${folder.slice(1)}`;
    return imports.named(`moonlift/runtime/open/${folder}`, name, `$${name}`);
  });
  if (!needPosix.some((folder) => needed.has(folder))) return steps;
  return [imports.named("moonlift/runtime/host", "usePosix", "$usePosix"), ...steps];
}
