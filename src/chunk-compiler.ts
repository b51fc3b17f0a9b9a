// The compiler as `load` uses it: a chunk becomes a script that the runtime evaluates.

import type { Program } from "estree";
import type { ChunkCompiler, CompileRequest } from "../runtime/loading/compiler-contract.ts";
import type { Facts } from "./analysis/facts.ts";
import { isolate } from "./analysis/reflection/isolation.ts";
import { Trace } from "./analysis/reflection/trace.ts";
import { analyseScopes, parseSource } from "./analysis/scopes/scopes.ts";
import { analyse, lower } from "./driver/driver.ts";
import { loadedChunk } from "./driver/profiles.ts";
import { print } from "./emit/print.ts";
import { readPlainChunk } from "./evaluate/plain-chunk.ts";
import * as js from "./lower/javascript/builders.ts";
import { dialectOf } from "./syntax/dialect.ts";
import { readSource } from "./syntax/pieces.ts";
import { sourceOfFile } from "./syntax/source.ts";
import { LuaSyntaxError } from "./syntax/syntax-error.ts";

type PrintScript = (script: Program, facts: Facts, request: CompileRequest) => string;

export const createChunkCompiler = (debug: boolean, printScript: PrintScript): ChunkCompiler => ({
  decode: sourceOfFile,
  read: (nextPiece, version) => readSource(nextPiece, dialectOf(version)),
  readPlain: debug ? undefined : readPlainChunk,

  // (function ($chunk, $add, $index) { "use strict"; …; return (_ENV) => function main($) { … }; })
  compile(text, request) {
    const dialect = dialectOf(request.version);
    try {
      const facts = analyse(parseSource(text, dialect), dialect, loadedChunk(request, debug));
      const { helpers, declarations, instantiate, sites, functions } = lower(facts);
      const parameters = ["chunk", ...helpers].map((name) => js.id(`$${name}`));
      const body = [js.statement(js.string("use strict")), ...declarations, js.returns(instantiate)];
      const script = js.statement(js.functionOf(null, parameters, body));
      return {
        code: printScript({ type: "Program", sourceType: "script", body: [script] }, facts, request),
        helpers,
        siteBase: request.siteBase,
        sites,
        functions,
        reflection: facts.reflection.strength,
        seeksEnvironment: facts.reflection.seeksEnvironment,
      };
    } catch (error) {
      if (error instanceof LuaSyntaxError) return { line: error.line, reason: error.reason, cause: error };
      throw error;
    }
  },

  inspect(text, version) {
    const dialect = dialectOf(version);
    const scopes = analyseScopes(parseSource(text, dialect), dialect);
    const functions = [...scopes.functions.values()];
    const trace = new Trace(scopes, dialect);
    return {
      outline: (index) => trace.outline(functions[index]),
      isolate: (index) => isolate(functions[index], scopes, text),
    };
  },
});

export const chunkCompiler = createChunkCompiler(false, print);
