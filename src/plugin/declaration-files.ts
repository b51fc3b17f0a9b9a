// Writes the `name.d.lua.ts` by which TypeScript knows an import of `name.lua`.

import { readFileSync } from "node:fs";
import { writeAtomically } from "../files.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import { isFile } from "../link/resolver.ts";
import { declarationsOf } from "../package/declarations/index.ts";

/** Leaves a file that is up to date alone, so that no watcher sees a change. Says whether it wrote. */
export function writeDeclarations(module: ModuleFacts, file: string): boolean {
  const path = file.replace(/\.lua$/, ".d.lua.ts");
  const text = declarationsOf(module);
  if (isFile(path) && readFileSync(path, "utf8") === text) return false;
  writeAtomically([[path, text]]);
  return true;
}
