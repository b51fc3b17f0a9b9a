// What all bundlers have in common: the IDs of Lua modules, and how one is compiled.

import { dirname, isAbsolute, relative } from "node:path";
import type { PluginOptions } from "./options.ts";
import { type Outcome, type Program, type Project, withForwardSlashes } from "./project.ts";
import { isMoonliftFile } from "./runtime-files.ts";

/** A Lua file with any query. Each bundler's hooks leave out the queries to which it gives a meaning. */
export const luaId = /^[^?]*\.lua([?#].*)?$/;
export const definitionQuery = "?definition";

export function fileOf(id: string): string {
  return id.replace(/(?<=\.lua)[?#].*$/, "");
}

function relativeSpecifier(importer: string, path: string): string {
  const route = relative(dirname(importer), path);
  return isAbsolute(route) ? route : `./${route}`;
}

/** Every query but the definition's gives a facade, and all facades of a file run the one definition. */
export function compileId(
  project: Project,
  id: string,
  platform: PluginOptions["platform"],
  program?: Program,
): Outcome {
  const file = fileOf(id);
  const isDefinition = id === file + definitionQuery;
  const outcome = project.compile({
    file,
    form: isDefinition ? "definition" : "facade",
    platform,
    program,
    specifierOf(path, form) {
      const specifier = isMoonliftFile(path) ? path : relativeSpecifier(file, path);
      return withForwardSlashes(specifier) + (form ? definitionQuery : "");
    },
  });
  // A facade stands for no Lua code, so coverage and breakpoints have only the definition to go by.
  const origins = isDefinition ? { sources: [file] } : { sources: [], sourcesContent: [], mappings: "" };
  if (outcome.compiled) Object.assign(outcome.compiled.map, origins);
  return outcome;
}
