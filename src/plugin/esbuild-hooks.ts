// The plugin for esbuild. It uses esbuild's own `onLoad`, which alone can pass on an error's source line.

import { readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type { BuildResult, PartialMessage, PluginBuild } from "esbuild";
import type { UnpluginOptions } from "unplugin";
import { inlineMapComment } from "../emit/source-map.ts";
import { withConstants } from "../link/program/constants.ts";
import { sourceBytes, sourceText } from "../syntax/source.ts";
import { compileId } from "./bundle.ts";
import { contentsModule, isContentType } from "./file-contents.ts";
import type { PluginOptions } from "./options.ts";
import type { Problem } from "./problem.ts";
import { buildAgain, foresawImports, linkForEsbuild } from "./production/esbuild.ts";
import { describeBundle, type Linked, wasForeseen } from "./production/survey.ts";
import { Project } from "./project.ts";
import { isMoonliftFile, withIgnoreList } from "./runtime-files.ts";

function messageOf({ file, reason, place }: Problem, root: string): PartialMessage {
  if (place === undefined) return { text: reason };
  const lineText = sourceText(sourceBytes(readFileSync(file))).split(/\r?\n/)[place.line - 1];
  // esbuild counts columns in bytes.
  const column = Buffer.byteLength(lineText.slice(0, place.column - 1));
  return { text: reason, location: { file: relative(root, file), line: place.line, column, lineText } };
}

function listRuntimeAsIgnored({ outputFiles, metafile }: BuildResult, root: string): void {
  const isMap = (path: string) => /js\.map$/.test(path);
  const patch = (path: string, json: string) =>
    withIgnoreList(json, (source) => resolve(dirname(path), source));
  if (outputFiles) {
    for (const file of outputFiles)
      if (isMap(file.path)) file.contents = Buffer.from(patch(file.path, file.text));
    return;
  }
  for (const name of Object.keys(metafile?.outputs ?? {}).filter(isMap)) {
    const path = resolve(root, name);
    writeFileSync(path, patch(path, readFileSync(path, "utf8")));
  }
}

export function esbuildPlugin(options: PluginOptions): Omit<UnpluginOptions, "name"> {
  return { esbuild: { setup: (bundler) => setUp(bundler as PluginBuild, options) } };
}

function setUp(bundler: PluginBuild, options: PluginOptions): void {
  const { initialOptions, onStart, onLoad, onEnd } = bundler;
  const root = initialOptions.absWorkingDir ?? process.cwd();
  const project = new Project(root, options);
  const platform = options.platform ?? (initialOptions.platform === "node" ? "node" : "browser");
  const mayLink = initialOptions.bundle === true && options.wholeProgram !== false;
  let linking: Promise<Linked | undefined> | undefined;
  /** Whether the build has met something that the survey had missed. */
  let isSurprised = false;

  async function programFor(path: string): Promise<Linked | undefined> {
    if (mayLink) linking ??= linkForEsbuild(bundler, project);
    const linked = await linking;
    if (linked === undefined || isMoonliftFile(path) || wasForeseen(linked, path)) return linked;
    isSurprised = true;
    return undefined;
  }

  onStart(() => {
    linking = undefined;
    isSurprised = false;
  });

  onLoad({ filter: /\.lua$/, namespace: "file" }, async ({ path, suffix, with: { type } }) => {
    if (isContentType(type)) return { contents: contentsModule(path, type), loader: "js" };
    const program = await programFor(path);
    const { compiled, errors, warnings, missingFiles } = compileId(project, path + suffix, platform, program);
    return {
      contents: compiled && compiled.code + (initialOptions.sourcemap ? inlineMapComment(compiled.map) : ""),
      loader: "js",
      errors: errors.map((problem) => messageOf(problem, root)),
      warnings: warnings.map((problem) => messageOf(problem, root)),
      watchFiles: [path, ...missingFiles],
    };
  });

  onLoad({ filter: /[\\/]dist[\\/](runtime|src)[\\/]/, namespace: "file" }, async ({ path }) => {
    const program = isMoonliftFile(path) ? await programFor(path) : undefined;
    if (program === undefined || program.sharesRuntime) return undefined;
    const code = readFileSync(path, "utf8");
    const contents = await withConstants(code, program.knowledge.uses);
    return contents === code ? undefined : { contents, loader: "js" };
  });

  // Nothing else says which files were written, and from what.
  if (mayLink || initialOptions.sourcemap || options.sizes) initialOptions.metafile = true;
  onEnd(async (result) => {
    const linked = await linking;
    if (result.errors.length > 0 || result.metafile === undefined) return;
    const { inputs, outputs } = result.metafile;
    if (linked && (isSurprised || !foresawImports(linked, inputs, root))) {
      const setup = (again: PluginBuild) => setUp(again, { ...options, wholeProgram: false });
      return buildAgain(bundler, result, { name: "moonlift", setup });
    }
    if (initialOptions.sourcemap) listRuntimeAsIgnored(result, root);
    const costs = Object.values(outputs).flatMap((output) => Object.entries(output.inputs));
    if (options.sizes)
      console.log(
        describeBundle(
          root,
          costs.map(([name, { bytesInOutput }]) => [resolve(root, name), bytesInOutput]),
        ),
      );
  });
}
