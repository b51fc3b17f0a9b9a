// The whole program under webpack and Rspack. Once they have read the graph, each Lua definition and the runtime's
// constants are built again with what the graph shows. Nothing is guessed.

import { promisify } from "node:util";
import type { Compilation, Module } from "webpack";
import { definitionQuery, luaId } from "../bundle.ts";
import type { Project } from "../project.ts";
import { isMoonliftFile } from "../runtime-files.ts";
import { constantsFile, type Linked, linkBundle } from "./survey.ts";

export const resourceOf = (module: Module | null | undefined) =>
  (module as { resource?: string })?.resource ?? "";
const isDefinition = (module: Module) => resourceOf(module).endsWith(`.lua${definitionQuery}`);

/** `adopt` hands the program to the loader. */
export async function linkCompilation(
  compilation: Compilation,
  project: Project,
  adopt: (linked: Linked | undefined) => void,
): Promise<void> {
  const modules = [...compilation.modules];
  const isOurs = (module: Module | null) =>
    luaId.test(resourceOf(module)) || isMoonliftFile(resourceOf(module));
  const isImportedByJavaScript = (module: Module) =>
    [...compilation.moduleGraph.getIncomingConnections(module)].some(
      ({ originModule }) => !isOurs(originModule),
    );
  const own = modules.filter((module) => isMoonliftFile(resourceOf(module)));
  const definitions = modules.filter(isDefinition);
  const constants = own.filter((module) => resourceOf(module) === constantsFile);
  // A runtime that stays outside the bundle may serve other bundles too.
  if (constants.length === 0 || compilation.errors.length > 0) return;
  const linked = linkBundle(project, [...definitions, ...own.filter(isImportedByJavaScript)].map(resourceOf));
  if (linked === undefined) return;
  adopt(linked);
  const rebuild = promisify(compilation.rebuildModule.bind(compilation));
  await Promise.all([...definitions, ...constants].map((module) => rebuild(module))).finally(() =>
    adopt(undefined),
  );
}
