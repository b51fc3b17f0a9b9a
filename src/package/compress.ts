// Minifying, in three rounds: terser follows the constants through the whole bundle, esbuild shortens what is left,
// and terser chooses the names.

import { build } from "esbuild";

export interface Mapped {
  code: string;
  /** As JSON. */
  map: string;
}

/** Node shows the line of an uncaught error. */
const longestLine = 2000;
/** Terser takes about a second for each 200 kB, to save a fiftieth. */
const longestFolded = 800_000;

/**
 * Terser turns `let a, unused = f(a), b = g();` into `f(a); let a, b = g();`, which throws. So it goes first, and
 * must not join declarations itself.
 */
export async function fold(file: Mapped): Promise<Mapped> {
  if (file.code.length > longestFolded) return file;
  // Only a build that minifies should wait for it to load.
  const { minify } = await import("terser");
  const folding = minify(file.code, {
    module: true,
    ecma: 2020,
    mangle: false,
    compress: {
      join_vars: false,
      // The runtime splits functions so that the engine inlines the common case alone, and a stack must show Lua's.
      inline: false,
      reduce_funcs: false,
      // So gzip finds more that repeats.
      lhs_constants: false,
    },
    sourceMap: { content: file.map, includeSources: true },
  });
  // It can also fail on valid code, by evaluating the `+` of a bigint in a branch that never runs.
  return (folding as Promise<Mapped>).catch(() => file);
}

/** As a bundle of one file, since only there does esbuild turn `const` into `let`. */
export async function shorten(file: Mapped): Promise<Mapped> {
  const url = `data:application/json;base64,${Buffer.from(file.map).toString("base64")}`;
  const { outputFiles } = await build({
    stdin: { contents: `${file.code}\n//# sourceMappingURL=${url}` },
    bundle: true,
    external: ["*"],
    outfile: "file.js",
    write: false,
    format: "esm",
    target: "es2022",
    charset: "utf8",
    minify: true,
    lineLimit: longestLine,
    sourcemap: "external",
    tsconfigRaw: {},
    logLevel: "silent",
  });
  const [map, code] = outputFiles.map(({ text }) => text);
  return { code, map };
}

/** Terser starts every function's names afresh, where esbuild goes on from those around it. Gzip gains a fiftieth. */
export async function rename(file: Mapped): Promise<Mapped> {
  if (file.code.length > longestFolded) return file;
  const { minify } = await import("terser");
  const renaming = minify(file.code, {
    module: true,
    ecma: 2020,
    compress: false,
    format: { max_line_len: longestLine },
    sourceMap: { content: file.map, includeSources: true },
  });
  return renaming as Promise<Mapped>;
}
