// The plugin for esbuild. It uses esbuild's own `onLoad`, which alone can pass on an error's source line.

import { readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type { BuildResult, PartialMessage, PluginBuild } from "esbuild";
import type { UnpluginOptions } from "unplugin";
import { inlineMapComment } from "../emit/source-map.ts";
import { sourceBytes, sourceText } from "../syntax/source.ts";
import { compileId } from "./bundle.ts";
import { contentsModule, isContentType } from "./file-contents.ts";
import type { PluginOptions } from "./options.ts";
import type { Problem } from "./problem.ts";
import { Project } from "./project.ts";
import { withIgnoreList } from "./runtime-files.ts";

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
  function setup({ initialOptions, onLoad, onEnd }: PluginBuild) {
    const root = initialOptions.absWorkingDir ?? process.cwd();
    const project = new Project(root, options);
    const platform = options.platform ?? (initialOptions.platform === "node" ? "node" : "browser");

    onLoad({ filter: /\.lua$/, namespace: "file" }, ({ path, suffix, with: { type } }) => {
      if (isContentType(type)) return { contents: contentsModule(path, type), loader: "js" };
      const { compiled, errors, warnings, missingFiles } = compileId(project, path + suffix, platform);
      return {
        contents:
          compiled && compiled.code + (initialOptions.sourcemap ? inlineMapComment(compiled.map) : ""),
        loader: "js",
        errors: errors.map((problem) => messageOf(problem, root)),
        warnings: warnings.map((problem) => messageOf(problem, root)),
        watchFiles: [path, ...missingFiles],
      };
    });

    if (!initialOptions.sourcemap) return;
    // Nothing else says which files were written.
    initialOptions.metafile = true;
    onEnd((result) => listRuntimeAsIgnored(result, root));
  }
  return { esbuild: { setup } };
}
