// `--inspect` and `--inspect-brk`: opens the script's thread to a debugger, and compiles for one.

import { pathToFileURL } from "node:url";
import { shortSource } from "../../../runtime/calls/sites.ts";
import type { ChunkCompiler } from "../../../runtime/loading/compiler-contract.ts";
import { createChunkCompiler } from "../../chunk-compiler.ts";
import { inlineMapComment, printWithMap } from "../../emit/source-map.ts";
import { readableText } from "../../syntax/source.ts";
import type { Inspection } from "./options.ts";

/** A file is known by its real URL, so that an editor's breakpoints find it. */
function urlOf(source: string, siteBase: number): string {
  if (source[0] === "@") return pathToFileURL(readableText(source.slice(1))).href;
  return `lua://chunks/${siteBase}/${encodeURIComponent(readableText(shortSource(source)))}.lua`;
}

/** Pauses at the first statement of a chunk that is about to be evaluated. */
function breakAtStart(code: string, siteBase: number): void {
  const session = new (process.getBuiltinModule("node:inspector").Session)();
  session.connect();
  // V8 skips ignored code only if every session asks for that, so this one leaves at once.
  session.once("Debugger.paused", () => session.post("Debugger.disable"));
  session.post("Debugger.enable");
  const lineNumber = code.slice(0, code.indexOf("main: function*")).split("\n").length;
  session.post("Debugger.setBreakpointByUrl", { url: `lua:${siteBase}`, lineNumber });
}

/** Gives the compiler to run with, or `undefined` after Node has said why it cannot listen. */
export function openInspector({ host, port, waits }: Inspection): ChunkCompiler | undefined {
  const inspector = process.getBuiltinModule("node:inspector");
  inspector.open(port, host);
  if (inspector.url() === undefined) return undefined;
  if (waits) inspector.waitForDebugger();
  let mustBreak = waits;
  return createChunkCompiler(true, (script, { chunk, lines }, { source, siteBase }) => {
    const { code, map } = printWithMap(script, {
      filename: urlOf(source, siteBase),
      bytes: chunk.source,
      lines,
    });
    if (mustBreak) breakAtStart(code, siteBase);
    mustBreak = false;
    return code + inlineMapComment(map);
  });
}
