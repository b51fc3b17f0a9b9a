// A second copy of a library, as CommonJS, for loaders such as Jest's whose `require` cannot load an ES module.
//
// `index.cjs` requires `#entry/index`. Wherever it can, the manifest's `imports` makes that the ES module itself, so
// that `import` and `require` share one state. Elsewhere it is `index.common.cjs`.

import { type BuildFailure, build, type Plugin } from "esbuild";
import { withMapComment } from "./map-comment.ts";
import type { OutputFile } from "./output.ts";
import { commonJsEntry } from "./templates.ts";

const copyEnding = ".common.cjs";
/** Jest shows the line of an error. */
const longestLine = 200;

/** The conditions of Node, of bundlers, and of the two runtimes that do not set Node's. */
const loadersOfModules = ["module-sync", "module", "bun", "deno"];

export const commonJsImports = {
  "#entry/*": {
    ...Object.fromEntries(loadersOfModules.map((condition) => [condition, "./*.js"])),
    default: `./*${copyEnding}`,
  },
};

const copyOf = (name: string) => name.replace(/\.js$/, copyEnding);

/** Converts one file. Adds to `imported` the files of the package that it imports. */
async function convert(
  name: string,
  files: Map<string, string>,
  imported: Set<string>,
): Promise<OutputFile[]> {
  const siblings: Plugin = {
    name: "siblings",
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path }) => {
        const isOwn = path.startsWith("./") && files.has(path.slice(2));
        if (isOwn) imported.add(path.slice(2));
        return { path: isOwn ? copyOf(path) : path, external: true };
      });
    },
  };
  const map = JSON.parse(files.get(`${name}.map`) as string);
  // esbuild would read the sources' names as URLs, and drops the list of those to ignore.
  const numbered = { ...map, sources: [...map.sources.keys()].map(String), sourcesContent: undefined };
  const url = `data:application/json;base64,${Buffer.from(JSON.stringify(numbered)).toString("base64")}`;
  const { outputFiles } = await build({
    stdin: { contents: `${files.get(name)}\n//# sourceMappingURL=${url}` },
    bundle: true,
    treeShaking: false,
    outfile: copyOf(name),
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
    plugins: [siblings],
  });
  const [mapText, code] = outputFiles.map(({ text }) => text);
  const made: { sources: string[] } = JSON.parse(mapText);
  const places = made.sources.map((source) => Number(/\d*$/.exec(source)?.[0]));
  const restored = {
    ...made,
    sources: places.map((place) => map.sources[place]),
    sourcesContent: places.map((place) => map.sourcesContent[place]),
    ignoreList: [...places.keys()].filter((index) => map.ignoreList.includes(places[index])),
  };
  return [
    { name: copyOf(name), content: withMapComment(code, copyOf(name)) },
    { name: `${copyOf(name)}.map`, content: JSON.stringify(restored) },
  ];
}

/** `files` is the text of each ES module and of its map, and `stems` name those that the package exports. */
export async function commonJsFiles(
  files: Map<string, string>,
  stems: string[],
): Promise<{ files: OutputFile[]; warnings: string[] }> {
  const entries = stems.map((stem) => ({ name: `${stem}.cjs`, content: commonJsEntry(`#entry/${stem}`) }));
  const needed = new Set(stems.map((stem) => `${stem}.js`));
  const copies: OutputFile[] = [];
  try {
    for (const name of needed) copies.push(...(await convert(name, files, needed)));
    return { files: [...entries, ...copies], warnings: [] };
  } catch (error) {
    // The author's own JavaScript may await at its top level.
    const cause = (error as BuildFailure).errors?.[0].text;
    if (cause === undefined) throw error;
    return { files: entries, warnings: [`the package can be imported, but not required: ${cause}`] };
  }
}
