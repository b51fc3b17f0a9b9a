// Joins a program and the part of the runtime that it uses into files that import nothing of Moonlift's.

import { basename } from "node:path";
import { type BuildFailure, build } from "esbuild";
import { sourceUrl } from "../emit/source-map.ts";
import { CommandError } from "../files.ts";
import type { Uses } from "../link/program/constants.ts";
import { printable } from "../syntax/frame.ts";
import { fold, type Mapped, rename, shorten } from "./compress.ts";
import type { Inputs } from "./inputs.ts";
import { withMapComment } from "./map-comment.ts";
import { generated, type ProgramFiles } from "./program-files.ts";
import { runtimeFiles, runtimeNamespace } from "./runtime-files.ts";

interface BundleOptions {
  /** The program file behind each output, by the output's name without `.js`. */
  entries: Map<string, string>;
  base: string;
  constants: Uses;
  minify: boolean;
  /** A program that watches the collector can tell when a store is dropped, or a variable outlives its block. */
  keepsStores: boolean;
}

/** Gives the sources their names, and tells debuggers to step over the runtime. */
function finishMap(text: string, { sources: luaFiles }: ProgramFiles): string {
  const map: { sources: string[] } = JSON.parse(text);
  const sources = map.sources.map(
    (source) =>
      luaFiles.get(basename(source)) ??
      source.replace(/^package:/, "").replace(`${runtimeNamespace}:`, generated),
  );
  const isRuntime = (index: number) =>
    !luaFiles.has(basename(map.sources[index])) && sources[index].startsWith(generated);
  return JSON.stringify({
    ...map,
    sources: sources.map(sourceUrl),
    ignoreList: [...sources.keys()].filter(isRuntime),
  });
}

function explain(failure: BuildFailure): Error {
  const [{ text, location, detail }] = failure.errors;
  if (detail instanceof Error) return detail;
  const file = location?.file.replace(/^package:(moonlift\/)?|(?<=\.lua)\.js$/g, "");
  const line = location && !file?.endsWith(".lua") ? `:${location.line}:${location.column + 1}` : "";
  return new CommandError(printable(file ? `${file}${line}: ${text}` : text));
}

/**
 * V8 takes the names at the top of a module to be changeable, and those in a function to be the constants that they
 * are, which makes a command up to a tenth faster. The function opens on the blank line after `#!`, so no line moves.
 */
function enclosed(command: string): string {
  return `${command.replace("\n", "\nawait (async () => {")}})();\n`;
}

async function join(
  program: ProgramFiles,
  { entries, base, constants, minify }: BundleOptions,
  inputs: Inputs,
): Promise<Map<string, string>> {
  const { outputFiles, metafile } = await build({
    entryPoints: [...entries].map(([out, name]) => ({ in: name, out })),
    outdir: base,
    absWorkingDir: base,
    write: false,
    metafile: true,
    bundle: true,
    splitting: entries.size > 1,
    format: "esm",
    platform: "browser",
    target: "es2022",
    charset: "utf8",
    sourcemap: "external",
    define: {
      // An edge bundler objects to a bare `process` even in code that never runs there, except for its `env`.
      process: "globalThis.process",
      "process.env": "process.env",
      "process.env.NODE_ENV": minify ? '"production"' : '"development"',
    },
    tsconfigRaw: {},
    logLevel: "silent",
    plugins: [runtimeFiles(constants), program.plugin(base, inputs)],
  }).catch((error) => {
    throw error.errors?.length > 0 ? explain(error) : error;
  });
  return new Map(
    outputFiles.map(({ path, text }) => {
      const name = basename(path);
      const { imports, exports } = metafile.outputs[name];
      const standsAlone = text.startsWith("#!") && imports.length + exports.length === 0;
      return [name, standsAlone ? enclosed(text) : text];
    }),
  );
}

function scriptsIn(files: Map<string, string>): [name: string, code: string][] {
  return [...files].filter(([name]) => name.endsWith(".js"));
}

/** Gives the text of each file by its name. */
export async function bundle(
  program: ProgramFiles,
  options: BundleOptions,
  inputs: Inputs,
): Promise<Map<string, string>> {
  const { minify, keepsStores, constants } = options;
  // Terser would spend seconds on the compiler, and save a few hundredths.
  const usesTerser = !constants.loading;
  const compress = async (file: Mapped) => {
    const short = await shorten(usesTerser && !keepsStores ? await fold(file) : file);
    return usesTerser ? rename(short) : short;
  };
  const files = await join(program, options, inputs);
  for (const [name, text] of scriptsIn(files)) {
    const joined = { code: text, map: files.get(`${name}.map`) as string };
    const { code, map } = minify ? await compress(joined) : joined;
    files.set(name, withMapComment(code, name)).set(`${name}.map`, finishMap(map, program));
  }
  return files;
}
