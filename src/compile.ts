// Compiles Lua source to an ES module.

import { analyse } from "./analysis/facts.ts";
import { parseSource } from "./analysis/scopes.ts";
import { printWithMap, type SourceMap } from "./emit/print.ts";
import { lowerChunk } from "./lower/chunk.ts";
import { assembleModule } from "./module/assemble.ts";
import type { Chunk } from "./syntax/ast.ts";
import { dialectOf, type LuaVersion } from "./syntax/dialect.ts";
import { sourceBytes } from "./syntax/source.ts";
import { locateErrors } from "./syntax/syntax-error.ts";

export interface ParseOptions {
  /** The name that messages and the source map use. */
  filename?: string;
  /** The dialect. The default is `"5.4"`. */
  lua?: LuaVersion;
}

export interface CompileOptions extends ParseOptions {
  /** Lets the debug library see locals and upvalues, and call hooks, at a cost in speed. */
  reflect?: boolean;
}

const defaultFilename = "input.lua";

/** Throws a `LuaSyntaxError` that says where the source is wrong. */
export function parse(
  source: string | Uint8Array,
  { filename = defaultFilename, lua }: ParseOptions = {},
): Chunk {
  const bytes = sourceBytes(source, filename);
  return locateErrors(filename, bytes, () => parseSource(bytes, dialectOf(lua)));
}

/** Throws a `LuaSyntaxError` that says where the source is wrong. */
export function compile(
  source: string | Uint8Array,
  options: CompileOptions = {},
): { code: string; map: SourceMap } {
  const { filename = defaultFilename } = options;
  const chunk = parse(source, options);
  const bytes = chunk.source;
  const facts = locateErrors(filename, bytes, () =>
    analyse(chunk, dialectOf(options.lua), { environmentIsTable: true }),
  );
  const lowered = lowerChunk(facts, { yielding: "twins", main: "plain", probes: true });
  return printWithMap(assembleModule(facts, lowered, filename), { filename, bytes, lines: facts.lines });
}
