// Node's module hooks for Lua. They work both in the importing thread and in a thread of their own.

import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inlineMapComment } from "../../emit/source-map.ts";
import { contentsModule, isContentType } from "../file-contents.ts";
import { manifestOptions, packageFolderOf } from "../manifest-options.ts";
import type { PluginOptions } from "../options.ts";
import { problemAsError } from "../problem.ts";
import { Project } from "../project.ts";

/** Coverage tools drop a URL's query, and would take a file's two modules for one. */
export const definitionSuffix = ".lua-definition.js";

export interface Settings {
  defaults: PluginOptions;
  /** `require` has a hook of its own. */
  isRequireApart: boolean;
}

let settings: Settings;
const projects = new Map<string | undefined, Project>();

export function initialize(given: Settings): void {
  settings = given;
}

/** Options come from the field `moonlift` of the nearest package.json, whose folder is the project's root. */
function projectOf(file: string): Project {
  const folder = packageFolderOf(file);
  let project = projects.get(folder);
  if (project === undefined) {
    const { defaults } = settings;
    const options = manifestOptions(folder);
    const path = [...(options.path ?? []), ...(defaults.path ?? [])];
    project = new Project(folder ?? process.cwd(), { ...defaults, ...options, path });
    projects.set(folder, project);
  }
  return project;
}

type Next = (url: string, context: unknown) => unknown;

export function resolve(specifier: string, context: unknown, next: Next): unknown {
  const isDefinition = specifier.startsWith("file:") && specifier.endsWith(definitionSuffix);
  return isDefinition ? { url: specifier, format: "module", shortCircuit: true } : next(specifier, context);
}

function sharedWithRequire(file: string): string {
  const source = JSON.stringify(new URL("first-definition.js", import.meta.url));
  return `import { firstDefinition as $firstDefinition } from ${source};\n$definition = $firstDefinition(${JSON.stringify(file)}, $definition);\n`;
}

/** The ES module for a Lua file, or for its definition. */
export function sourceOf(path: string): string {
  const isDefinition = path.endsWith(definitionSuffix);
  const file = isDefinition ? path.slice(0, -definitionSuffix.length) : path;
  const { compiled, errors } = projectOf(file).compile({
    file,
    form: isDefinition ? "definition" : "facade",
    platform: "node",
    specifierOf: (target, form) => pathToFileURL(realpathSync(target)).href + (form ? definitionSuffix : ""),
  });
  if (compiled === undefined) throw problemAsError(errors[0]);
  // Under the file's own URL, a facade would count as all of its Lua having run.
  // The comment is in two parts, so that Node does not take it for this file's own.
  if (!isDefinition)
    return `${compiled.code}//# source${"URL"}=lua://compiled/${encodeURIComponent(basename(file))}.js\n`;
  const map = inlineMapComment({ ...compiled.map, sources: [pathToFileURL(file).href] });
  return compiled.code + (settings.isRequireApart ? sharedWithRequire(file) : "") + map;
}

export function load(url: string, context: { importAttributes?: { type?: string } }, next: Next): unknown {
  const path = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (!path.endsWith(definitionSuffix) && !path.endsWith(".lua")) return next(url, context);
  const type = context.importAttributes?.type;
  const source = isContentType(type) ? contentsModule(path, type) : sourceOf(path);
  return { format: "module", source, shortCircuit: true };
}
