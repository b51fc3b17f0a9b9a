// The plugin for Rollup, and for Rolldown and Vite, which have its interface.

import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import type { RollupPlugin, UnpluginOptions, VitePlugin } from "unplugin";
import { compileId, definitionQuery, fileOf, luaId } from "./bundle.ts";
import type { PluginOptions } from "./options.ts";
import type { Problem } from "./problem.ts";
import { Project } from "./project.ts";
import { isMoonliftFile } from "./runtime-files.ts";

type IgnoreRule = (source: string, mapPath: string) => boolean;

/** The part of the three bundlers' contexts that is used here. Only Vite has an environment. */
interface Context {
  error(log: object): never;
  warn(log: object): void;
  addWatchFile(path: string): void;
  meta: { rolldownVersion?: string };
  environment?: { mode: string; config: { consumer: string } };
}

function logOf({ file, message, reason, place }: Problem) {
  if (place === undefined) return { message, id: file, stack: "" };
  const { line, column, frame } = place;
  return { message: reason, id: file, loc: { file, line, column: column - 1 }, frame, stack: "" };
}

function alsoIgnoringMoonlift(rule: unknown): IgnoreRule {
  const isIgnored: IgnoreRule = (source, mapPath) => {
    if (typeof rule === "function") return rule(source, mapPath);
    if (rule instanceof RegExp) return rule.test(source);
    return rule !== false && source.includes(typeof rule === "string" ? rule : "node_modules");
  };
  return (source, mapPath) => isIgnored(source, mapPath) || isMoonliftFile(resolve(dirname(mapPath), source));
}

/** Without a plugin of its own, Rollup knows neither queries nor packages. The compiler needs one for `load`. */
const resolveForRollup: RollupPlugin["resolveId"] = (source, importer) => {
  if (importer === undefined) return null;
  if (source.endsWith(`.lua${definitionQuery}`)) return resolve(dirname(importer), source);
  if (!isMoonliftFile(importer) || source !== "astring") return null;
  return resolve(dirname(createRequire(import.meta.url).resolve(source)), "astring.mjs");
};

const isLuaModule = ({ id }: { id: string | null }) => id !== null && luaId.test(id);

/** Lua's globals and `package.loaded` outlive any one module, so an edit starts the page afresh. */
const reloadOnEdit: VitePlugin["hotUpdate"] = function ({ type, file, modules }) {
  const { moduleGraph, hot } = this.environment;
  // A file that comes or goes can change what any `require` finds.
  const affected = type !== "update" && file.endsWith(".lua") ? moduleGraph.idToModuleMap.values() : modules;
  const stale = [...affected].filter(isLuaModule);
  if (stale.length === 0) return undefined;
  for (const module of stale) moduleGraph.invalidateModule(module);
  hot.send({ type: "full-reload" });
  return modules.filter((module) => !isLuaModule(module));
};

export function rollupFamilyPlugin(options: PluginOptions): Omit<UnpluginOptions, "name"> {
  let project = new Project(process.cwd(), options);
  let isForNode = false;

  function load(this: Context, id: string) {
    const isServer = isForNode || this.environment?.config.consumer === "server";
    const platform = options.platform ?? (isServer ? "node" : "browser");
    const { compiled, errors, warnings, missingFiles } = compileId(project, id, platform);
    const isRolldown = this.meta.rolldownVersion !== undefined && this.environment?.mode !== "dev";
    // Vite's dev server would try to import these, and watches the whole project anyway.
    if (this.environment?.mode !== "dev")
      for (const path of [fileOf(id), ...missingFiles]) this.addWatchFile(path);
    // Rolldown cannot watch a file that is not there yet. After an error no output can set the folder off again.
    if (isRolldown && !compiled && missingFiles.length > 0) this.addWatchFile(dirname(id));
    for (const warning of warnings) this.warn(logOf(warning));
    return compiled ? { ...compiled, moduleType: "js" } : this.error(logOf(errors[0]));
  }

  function outputOptions<Output extends { sourcemapIgnoreList?: unknown }>(output: Output) {
    return { ...output, sourcemapIgnoreList: alsoIgnoringMoonlift(output.sourcemapIgnoreList) };
  }

  return {
    // A `\0` marks another plugin's virtual module.
    load: { filter: { id: { include: luaId, exclude: /^\0/ } }, handler: load as never },
    rollup: { resolveId: resolveForRollup, outputOptions },
    rolldown: {
      outputOptions,
      options({ cwd = process.cwd(), platform }) {
        project = new Project(cwd, options);
        isForNode = platform === "node";
      },
    },
    vite: {
      outputOptions,
      hotUpdate: reloadOnEdit,
      config: ({ server }) => ({
        server: { sourcemapIgnoreList: alsoIgnoringMoonlift(server?.sourcemapIgnoreList) },
      }),
      configResolved({ root, command }) {
        project = new Project(root, { ...options, debug: options.debug ?? command === "serve" });
      },
    },
  };
}
