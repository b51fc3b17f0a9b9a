// The whole program under esbuild, which has no hook between reading a graph and writing it. A first, throwaway
// build finds what the JavaScript imports. It asks the real build to resolve each path, but cannot run the other
// plugins' loaders, so it may miss something: the build is then made again with no knowledge.

import { rmSync } from "node:fs";
import { resolve } from "node:path";
import type { BuildResult, Metafile, Plugin, PluginBuild } from "esbuild";
import { luaId } from "../bundle.ts";
import type { Project } from "../project.ts";
import { isMoonliftFile } from "../runtime-files.ts";
import { constantsFile, type Linked, linkBundle, wasForeseen } from "./survey.ts";

/** Gives nothing if a part of the graph is out of sight. */
async function surveyImports(bundler: PluginBuild): Promise<Set<string> | undefined> {
  const { esbuild, initialOptions } = bundler;
  const imported = new Set<string>();
  const hasOtherPlugins = (initialOptions.plugins?.length ?? 0) > 1;
  const surveyor: Plugin = {
    name: "moonlift-survey",
    setup({ onResolve, onLoad }) {
      if (hasOtherPlugins)
        onResolve({ filter: /./ }, ({ path, ...request }) => bundler.resolve(path, request));
      onLoad({ filter: /./, namespace: "file" }, ({ path, with: { type } }) => {
        if (!path.endsWith(".lua") && !isMoonliftFile(path)) return undefined;
        if (type === undefined) imported.add(path);
        return { contents: "module.exports = {}", loader: "js" };
      });
    },
  };
  const quietly = { write: false, logLevel: "silent", sourcemap: false, metafile: false } as const;
  // A namespace or a type of file that only another plugin can load is an error here.
  return esbuild.build({ ...initialOptions, ...quietly, plugins: [surveyor] }).then(
    () => imported,
    () => undefined,
  );
}

export async function linkForEsbuild(bundler: PluginBuild, project: Project): Promise<Linked | undefined> {
  const resolveDir = resolve(constantsFile, "..");
  // A runtime that stays outside the bundle may serve other bundles too.
  const { external } = await bundler.resolve(constantsFile, { kind: "import-statement", resolveDir });
  const imported = external ? undefined : await surveyImports(bundler);
  return imported && linkBundle(project, imported);
}

/** Whether the JavaScript of a finished build has imported no more of Moonlift than the survey saw. */
export function foresawImports(linked: Linked, inputs: Metafile["inputs"], root: string): boolean {
  const importers = Object.entries(inputs).filter(
    ([name]) => !luaId.test(name) && !isMoonliftFile(resolve(root, name)),
  );
  const imported = importers.flatMap(([, { imports }]) => imports.map(({ path }) => resolve(root, path)));
  return imported.every((file) => luaId.test(file) || wasForeseen(linked, file));
}

/** Puts the outcome of a second build in the place of the first. `replacement` is this plugin, without knowledge. */
export async function buildAgain(
  bundler: PluginBuild,
  result: BuildResult,
  replacement: Plugin,
): Promise<void> {
  const { esbuild, initialOptions } = bundler;
  const plugins = initialOptions.plugins?.map((each) =>
    each.name === replacement.name ? replacement : each,
  );
  const root = initialOptions.absWorkingDir ?? process.cwd();
  const written = result.outputFiles ? [] : Object.keys(result.metafile?.outputs ?? {});
  for (const name of written) rmSync(resolve(root, name), { force: true });
  Object.assign(result, await esbuild.build({ ...initialOptions, plugins }));
}
