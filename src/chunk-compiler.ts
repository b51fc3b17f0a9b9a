// The compiler as `load` uses it: a chunk becomes a script that the runtime evaluates.

import type { ChunkCompiler } from "../runtime/loader.ts";
import { analyse } from "./analysis/facts.ts";
import { parseSource } from "./analysis/scopes.ts";
import { print } from "./emit/print.ts";
import * as js from "./lower/builders.ts";
import { lowerChunk } from "./lower/chunk.ts";
import { dialectOf } from "./syntax/dialect.ts";
import { sourceBytes } from "./syntax/source.ts";
import { LuaSyntaxError } from "./syntax/syntax-error.ts";

export const chunkCompiler: ChunkCompiler = {
  decode: sourceBytes,

  // (function ($chunk, $add, $index) { "use strict"; …; return (_ENV) => function main($) { … }; })
  compile(text, { version, siteBase, environmentIsTable, isYieldable }) {
    const dialect = dialectOf(version);
    try {
      const facts = analyse(parseSource(text, dialect), dialect, { environmentIsTable });
      const main = isYieldable ? "yields" : "recompiles";
      const lowered = lowerChunk(facts, { siteBase, yielding: "twins", main, probes: true });
      const { helpers, declarations, instantiate, sites, functions } = lowered;
      const parameters = ["chunk", ...helpers].map((name) => js.id(`$${name}`));
      const body = [js.statement(js.string("use strict")), ...declarations, js.returns(instantiate)];
      const script = js.statement(js.functionOf(null, parameters, body));
      return {
        code: print({ type: "Program", sourceType: "script", body: [script] }),
        helpers,
        sites,
        functions,
      };
    } catch (error) {
      if (error instanceof LuaSyntaxError) return { line: error.line, reason: error.reason, cause: error };
      throw error;
    }
  },
};
