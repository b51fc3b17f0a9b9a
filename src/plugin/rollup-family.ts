// The plugin for Rollup and Rolldown, and the hooks that Vite shares with them.

import { createRequire } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { buildSync } from "esbuild";
import type { RollupPlugin, UnpluginOptions } from "unplugin";
import { compileId, definitionQuery, fileOf, luaId } from "./bundle.ts";
import { attributesAsQueries, contentsModule, contentTypeOf, mayImportContents } from "./file-contents.ts";
import type { PluginOptions } from "./options.ts";
import type { Problem } from "./problem.ts";
import { type GraphContext, loadedIds, type Production, productionHooks } from "./production/rollup.ts";
import { Project } from "./project.ts";
import { distributedFile, isMoonliftFile } from "./runtime-files.ts";

type IgnoreRule = (source: string, mapPath: string) => boolean;

export interface ModuleGraph {
  getModuleById(id: string): { importers: Set<unknown> } | undefined;
}

/** The part of the three bundlers' contexts that is used here. Only Vite has an environment. */
export interface Context extends Omit<GraphContext, "error"> {
  error(log: object | string): never;
  warn(log: object): void;
  addWatchFile(path: string): void;
  parse(code: string, options: object): unknown;
  meta: { rolldownVersion?: string; watchMode: boolean };
  environment?: { mode: string; config: { consumer: string }; moduleGraph?: ModuleGraph };
}

function logOf({ file, message, reason, place }: Problem) {
  if (place === undefined) return { message, id: file, stack: "" };
  const { line, column, frame } = place;
  return { message: reason, id: file, loc: { file, line, column: column - 1 }, frame, stack: "" };
}

export function alsoIgnoringMoonlift(rule: unknown): IgnoreRule {
  const isIgnored: IgnoreRule = (source, mapPath) => {
    if (typeof rule === "function") return rule(source, mapPath);
    if (rule instanceof RegExp) return rule.test(source);
    return rule !== false && source.includes(typeof rule === "string" ? rule : "node_modules");
  };
  return (source, mapPath) => isIgnored(source, mapPath) || isMoonliftFile(resolve(dirname(mapPath), source));
}

export function outputOptions<Output extends { sourcemapIgnoreList?: unknown }>(output: Output) {
  return { ...output, sourcemapIgnoreList: alsoIgnoringMoonlift(output.sourcemapIgnoreList) };
}

const mapWriterId = "\0moonlift:source-map";

/** Debug mode needs that package, which is CommonJS. */
function mapWriterModule(): string {
  const stdin = {
    contents: 'export { SourceMapGenerator } from "source-map";',
    resolveDir: distributedFile(""),
  };
  return buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles[0].text;
}

/** Without a plugin of its own, Rollup knows neither queries nor packages. The compiler needs one for `load`. */
const resolveForRollup: Extract<RollupPlugin["resolveId"], CallableFunction> = async function (
  source,
  importer,
) {
  if (importer === undefined) return null;
  if (isMoonliftFile(importer) && source === "astring")
    return resolve(dirname(createRequire(import.meta.url).resolve(source)), "astring.mjs");
  if (isMoonliftFile(importer) && source === "source-map") return mapWriterId;
  const file = fileOf(source);
  if (file === source) return null;
  const isPath = source.startsWith(".") || isAbsolute(source);
  const found = isPath
    ? { id: resolve(dirname(importer), file), external: false }
    : await this.resolve(file, importer);
  return found && !found.external ? found.id + source.slice(file.length) : null;
};

export const transformImporters = {
  filter: { code: mayImportContents, id: { exclude: luaId } },
  handler(this: Context, code: string, id: string) {
    if (luaId.test(id) || !mayImportContents.test(code)) return null;
    const lang = /\.[cm]?ts$/.test(id) ? "ts" : "tsx";
    return { code: attributesAsQueries(code, this.parse(code, { lang })), map: null };
  },
};

export async function loadModule(
  context: Context,
  id: string,
  project: Project,
  platform: PluginOptions["platform"],
  { programFor, loadConstants }: Production,
) {
  if (!luaId.test(id)) return loadConstants(context, id);
  const isServed = context.environment?.mode === "dev";
  // Vite's dev server would try to import these, and watches the whole project anyway.
  const watch = (path: string) => isServed || context.addWatchFile(path);
  watch(fileOf(id));
  const contentType = contentTypeOf(id);
  if (contentType)
    return { code: contentsModule(fileOf(id), contentType), map: { mappings: "" }, moduleType: "js" };
  const program = id.endsWith(definitionQuery) ? await programFor(context) : undefined;
  const { compiled, errors, warnings, missingFiles } = compileId(project, id, platform, program);
  for (const path of missingFiles) watch(path);
  // Rolldown cannot watch a file that is not there yet. After an error no output can set the folder off again.
  if (context.meta.rolldownVersion && !compiled && missingFiles.length > 0) watch(dirname(fileOf(id)));
  for (const warning of warnings) context.warn(logOf(warning));
  return compiled ? { ...compiled, moduleType: "js" } : context.error(logOf(errors[0]));
}

/** A `\0` marks another plugin's virtual module. */
export const virtualId = /^\0/;

export function rollupFamilyPlugin(options: PluginOptions): Omit<UnpluginOptions, "name"> {
  let project = new Project(process.cwd(), options);
  let platform = options.platform ?? "browser";
  const production = productionHooks(options, () => project);

  // Any other plugin, wherever it is listed, may give a query its own meaning first.
  const load = {
    order: "post",
    filter: { id: [loadedIds, /^\0moonlift:/].flat() },
    handler(this: Context, id: string) {
      if (id === mapWriterId) return mapWriterModule();
      return virtualId.test(id) ? null : loadModule(this, id, project, platform, production);
    },
  } as never;

  return {
    rollup: {
      ...(production.hooks as object),
      resolveId: { order: "post", handler: resolveForRollup },
      load,
      // Rollup parses only JavaScript, so other plugins go first.
      transform: { ...transformImporters, order: "post" } as never,
      outputOptions,
    },
    rolldown: {
      ...(production.hooks as object),
      load,
      transform: transformImporters as never,
      outputOptions,
      options({ cwd = process.cwd(), platform: target }) {
        project = new Project(cwd, options);
        platform = options.platform ?? (target === "node" ? "node" : "browser");
      },
    },
  };
}
