// A second round of minifying. esbuild folds each file alone; terser follows the constants through the whole bundle.

interface Mapped {
  code: string;
  /** As JSON. */
  map: string;
}

export async function compress({ code, map }: Mapped): Promise<Mapped> {
  // Only a build that minifies should wait for it to load.
  const { minify } = await import("terser");
  const result = await minify(code, {
    module: true,
    ecma: 2020,
    // The runtime splits functions so that the engine inlines the common case alone, and a stack must show Lua's.
    compress: { inline: false, reduce_funcs: false, lhs_constants: false },
    // Node shows the line of an uncaught error.
    format: { max_line_len: 2000 },
    sourceMap: { content: map, includeSources: true },
  });
  return { code: `${result.code}\n`, map: result.map as string };
}
