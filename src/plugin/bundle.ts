// What all bundlers have in common: the IDs of Lua modules, and how one is compiled.

import { dirname, isAbsolute, relative } from "node:path";
import type { PluginOptions } from "./options.ts";
import { type Outcome, type Project, withForwardSlashes } from "./project.ts";
import { isMoonliftFile } from "./runtime-files.ts";

/** Any other query, such as `?raw`, is not ours. */
export const luaId = /\.lua(\?definition)?$/;
export const definitionQuery = "?definition";

export function fileOf(id: string): string {
  return id.endsWith(definitionQuery) ? id.slice(0, -definitionQuery.length) : id;
}

function relativeSpecifier(importer: string, path: string): string {
  const route = relative(dirname(importer), path);
  return isAbsolute(route) ? route : `./${route}`;
}

export function compileId(project: Project, id: string, platform: PluginOptions["platform"]): Outcome {
  const file = fileOf(id);
  const outcome = project.compile({
    file,
    form: file === id ? "facade" : "definition",
    platform,
    specifierOf(path, form) {
      const specifier = isMoonliftFile(path) ? path : relativeSpecifier(file, path);
      return withForwardSlashes(specifier) + (form ? definitionQuery : "");
    },
  });
  // A facade stands for no Lua code, so coverage and breakpoints have only the definition to go by.
  const origins = file === id ? { sources: [], sourcesContent: [], mappings: "" } : { sources: [file] };
  if (outcome.compiled) Object.assign(outcome.compiled.map, origins);
  return outcome;
}
