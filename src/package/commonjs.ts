// A second copy of a library, as CommonJS, for loaders such as Jest's whose `require` cannot load an ES module.
//
// `index.cjs` requires `#entry/index`. Wherever it can, the manifest's `imports` makes that the ES module itself, so
// that `import` and `require` share one state. Elsewhere it is the copy, which has every subpath in one file.

import { type BuildFailure, build, type Plugin } from "esbuild";
import { inlineMapComment, type SourceMap } from "../emit/source-map.ts";
import { withMapComment } from "./map-comment.ts";
import type { OutputFile } from "./output.ts";
import { commonJsEntry, commonJsIndex } from "./templates.ts";

type BundleMap = SourceMap & { ignoreList: number[] };

export interface CommonJs {
  files: OutputFile[];
  /** For the manifest. */
  imports?: object;
  warnings: string[];
}

const copyName = "library.common.cjs";
/** The conditions of Node, of bundlers, and of two runtimes that need not set Node's. */
const loadersOfModules = ["module-sync", "module", "bun", "deno"];
/** Jest shows the line of an error. */
const longestLine = 200;

/** Each source of the modules' maps, by a number: esbuild would read names as URLs, and drops the ignore list. */
type Sources = { name: string; content: string; isIgnored: boolean }[];

function builtModules(scripts: Map<string, string>, sources: Sources): Plugin {
  const namespace = "built";
  const numberedMap = (name: string): SourceMap => {
    const {
      sources: names,
      sourcesContent,
      ignoreList,
      ...map
    }: BundleMap = JSON.parse(scripts.get(`${name}.map`) as string);
    const numbers = names.map((source, index) => {
      const count = sources.push({
        name: source,
        content: sourcesContent[index],
        isIgnored: ignoreList.includes(index),
      });
      return String(count - 1);
    });
    return { ...map, sources: numbers, sourcesContent: names.map(() => "") };
  };
  return {
    name: "built-modules",
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path }) =>
        path.startsWith("./") && scripts.has(path.slice(2))
          ? { path: path.slice(2), namespace }
          : { path, external: true },
      );
      bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: `${scripts.get(path)}\n${inlineMapComment(numberedMap(path))}`,
      }));
    },
  };
}

async function copyOf(scripts: Map<string, string>, stems: string[]): Promise<OutputFile[]> {
  const sources: Sources = [];
  const index = commonJsIndex(stems);
  const { outputFiles } = await build({
    stdin: { contents: index },
    bundle: true,
    outfile: copyName,
    write: false,
    format: "cjs",
    platform: "browser",
    target: "es2022",
    charset: "utf8",
    banner: { js: '"use strict";' },
    minifyWhitespace: true,
    lineLimit: longestLine,
    sourcemap: "external",
    sourcesContent: false,
    tsconfigRaw: {},
    logLevel: "silent",
    plugins: [builtModules(scripts, sources)],
  });
  const [mapText, code] = outputFiles.map(({ text }) => text);
  const map: SourceMap = JSON.parse(mapText);
  const own = { name: `moonlift/${copyName}`, content: index, isIgnored: true };
  const used = map.sources.map((source) => sources[Number(/\d+$/.exec(source)?.[0])] ?? own);
  const restored: BundleMap = {
    ...map,
    sources: used.map(({ name }) => name),
    sourcesContent: used.map(({ content }) => content),
    ignoreList: [...used.keys()].filter((place) => used[place].isIgnored),
  };
  return [
    { name: copyName, content: withMapComment(code, copyName) },
    { name: `${copyName}.map`, content: JSON.stringify(restored) },
  ];
}

/** `scripts` is the text of each ES module and of its map, and `stems` name those that the package exports. */
export async function commonJsOf(scripts: Map<string, string>, stems: string[]): Promise<CommonJs> {
  if (stems.length === 0) return { files: [], warnings: [] };
  const entries = stems.map((stem) => ({ name: `${stem}.cjs`, content: commonJsEntry(stem) }));
  try {
    const modules = Object.fromEntries(loadersOfModules.map((condition) => [condition, "./*.js"]));
    const imports = { "#entry/*": { ...modules, default: `./${copyName}` } };
    return { files: [...entries, ...(await copyOf(scripts, stems))], imports, warnings: [] };
  } catch (error) {
    // The author's own JavaScript may await at its top level.
    const cause = (error as BuildFailure).errors?.[0].text;
    if (cause === undefined) throw error;
    const warnings = [`the package has no CommonJS copy, so Jest cannot require it: ${cause}`];
    return { files: entries, imports: { "#entry/*": "./*.js" }, warnings };
  }
}
