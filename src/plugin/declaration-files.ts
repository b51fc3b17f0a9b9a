// Writes the `name.d.lua.ts` by which TypeScript knows an import of `name.lua`.

import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { writeAtomically } from "../files.ts";
import type { ModuleFacts } from "../link/module-facts.ts";
import { isFile } from "../link/resolver.ts";
import { Catalog } from "../package/declarations/catalog.ts";
import { declarationsOf } from "../package/declarations/index.ts";
import { neighboursOf } from "../package/declarations/neighbours.ts";
import { isInside } from "../package/inputs.ts";

/** Leaves a file that is up to date alone, so that no watcher sees a change. Says whether it wrote. */
export function writeDeclarations(module: ModuleFacts, file: string): boolean {
  const path = file.replace(/\.lua$/, ".d.lua.ts");
  const root = isInside(process.cwd(), file) ? process.cwd() : dirname(file);
  const catalog = new Catalog([module], () => undefined, neighboursOf([module], root));
  const text = declarationsOf(module, { catalog });
  if (isFile(path) && readFileSync(path, "utf8") === text) return false;
  writeAtomically([[path, text]]);
  return true;
}
