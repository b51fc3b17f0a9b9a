// A second round of minifying. esbuild folds each file alone; terser follows the constants through the whole bundle.

interface Mapped {
  code: string;
  /** As JSON. */
  map: string;
}

/** Node shows the line of an uncaught error. */
export const longestLine = 2000;
/** Terser takes about a second for each 100 kB, to save a twentieth. */
const longestCode = 400_000;

export async function compress({ code, map }: Mapped): Promise<Mapped> {
  if (code.length > longestCode) return { code, map };
  // Only a build that minifies should wait for it to load.
  const { minify } = await import("terser");
  const result = await minify(code, {
    module: true,
    ecma: 2020,
    // The runtime splits functions so that the engine inlines the common case alone, and a stack must show Lua's.
    compress: { inline: false, reduce_funcs: false, lhs_constants: false },
    format: { max_line_len: longestLine },
    sourceMap: { content: map, includeSources: true },
  });
  return { code: `${result.code}\n`, map: result.map as string };
}
