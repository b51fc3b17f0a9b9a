// Compiles the chunks that a program loads for a debugger, each under its own name and with its map.

import { evaluateAs, evaluateUnlisted } from "../../runtime/engine/script-names.ts";
import type { ChunkCompiler } from "../../runtime/loading/compiler-contract.ts";
import { chunkCompiler, createChunkCompiler } from "../chunk-compiler.ts";
import { inlineMapComment, printWithMap } from "../emit/source-map.ts";
import { readableText } from "../syntax/source.ts";

/** What `load` and `createLua` call a chunk that was given no name, if not by its text. */
const defaultNames = ["=(load)", "@chunk"];

/** A real file is known by its URL, so that an editor's breakpoints find it. */
function urlOf(source: string): string {
  const name = readableText(source.replace(/^[@=]/, ""));
  const builtIn = globalThis.process?.getBuiltinModule;
  if (source[0] === "@" && builtIn?.("node:fs").existsSync(name))
    return builtIn("node:url").pathToFileURL(name).href;
  const path = name
    .replace(/(\.lua)?$/, ".lua")
    .split(/[\\/]/)
    .filter((part) => !/^\.*$/.test(part));
  return `lua://chunks/${path.map((part) => encodeURIComponent(part.replace(/\p{Surrogate}/gu, "_"))).join("/")}`;
}

/** `beforeEvaluating` is told of each script that has a name. */
export function debuggingCompiler(beforeEvaluating?: (code: string, url: string) => void): ChunkCompiler {
  const mapping = createChunkCompiler(true, (script, { chunk, lines }, { source }) => {
    const { code, map } = printWithMap(script, { filename: urlOf(source), bytes: chunk.source, lines }, true);
    return code + inlineMapComment(map);
  });
  return {
    ...chunkCompiler,
    compile(text, request) {
      const { source, siteBase } = request;
      if (source === text || defaultNames.includes(source)) {
        const plain = chunkCompiler.compile(text, request);
        return "reason" in plain
          ? plain
          : { ...plain, evaluate: () => evaluateUnlisted(plain.code, `lua:${siteBase}`) };
      }
      const compiled = mapping.compile(text, request);
      if ("reason" in compiled) return compiled;
      // All the JavaScript lies in one folder of the debugger's tree, apart from the Lua.
      const url = `lua://compiled/${urlOf(source).split("/").at(-1)}.js?lua:${siteBase}`;
      beforeEvaluating?.(compiled.code, url);
      return { ...compiled, evaluate: () => evaluateAs(compiled.code, url) };
    },
  };
}
