// Node's module hooks for Lua. They work both in the importing thread and in a thread of their own.

import { readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inlineMapComment } from "../emit/source-map.ts";
import { isFile } from "../link/resolver.ts";
import { checkOptions, type PluginOptions } from "./options.ts";
import { problemAsError } from "./problem.ts";
import { Project } from "./project.ts";

/** Coverage tools drop a URL's query, and would take a file's two modules for one. */
const definitionSuffix = ".lua-definition.js";

let defaults: PluginOptions = {};
const projects = new Map<string, Project>();

export function initialize(options: PluginOptions): void {
  defaults = options;
}

/** Options come from the field `moonlift` of the nearest package.json, whose folder is the project's root. */
function projectOf(file: string): Project {
  let root = dirname(file);
  while (!isFile(join(root, "package.json")) && root !== dirname(root)) root = dirname(root);
  const manifest = join(root, "package.json");
  let project = projects.get(root);
  if (project === undefined) {
    const hasManifest = isFile(manifest);
    const text = hasManifest ? readFileSync(manifest, "utf8").replace(/^\ufeff/, "") : "{}";
    const options = checkOptions(JSON.parse(text).moonlift ?? {});
    const path = [...(options.path ?? []), ...(defaults.path ?? [])];
    project = new Project(hasManifest ? root : process.cwd(), { ...defaults, ...options, path });
    projects.set(root, project);
  }
  return project;
}

type Next = (url: string, context: unknown) => unknown;

export function resolve(specifier: string, context: unknown, next: Next): unknown {
  const isDefinition = specifier.startsWith("file:") && specifier.endsWith(definitionSuffix);
  return isDefinition ? { url: specifier, format: "module", shortCircuit: true } : next(specifier, context);
}

export function load(url: string, context: unknown, next: Next): unknown {
  const path = url.startsWith("file:") ? fileURLToPath(url) : "";
  const isDefinition = path.endsWith(definitionSuffix);
  if (!isDefinition && !path.endsWith(".lua")) return next(url, context);
  const file = isDefinition ? path.slice(0, -definitionSuffix.length) : path;
  const { compiled, errors } = projectOf(file).compile({
    file,
    form: isDefinition ? "definition" : "facade",
    platform: "node",
    specifierOf: (target, form) => pathToFileURL(realpathSync(target)).href + (form ? definitionSuffix : ""),
  });
  if (compiled === undefined) throw problemAsError(errors[0]);
  const map = isDefinition ? inlineMapComment({ ...compiled.map, sources: [pathToFileURL(file).href] }) : "";
  return { format: "module", source: compiled.code + map, shortCircuit: true };
}
