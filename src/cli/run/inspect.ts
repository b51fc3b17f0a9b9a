// `--inspect` and `--inspect-brk`: opens the script's thread to a debugger, and compiles for one.

import type { ChunkCompiler } from "../../../runtime/loading/compiler-contract.ts";
import { debuggingCompiler } from "../../debugging/chunks.ts";
import { startDebugging } from "../../debugging/index.ts";
import type { Inspection } from "./options.ts";

/** Pauses at the first statement of a chunk that is about to be evaluated. */
function breakAtStart(code: string, url: string): void {
  const session = new (process.getBuiltinModule("node:inspector").Session)();
  session.connect();
  // V8 skips ignored code only if every session asks for that, so this one leaves at once.
  session.once("Debugger.paused", () => session.post("Debugger.disable"));
  session.post("Debugger.enable");
  const lineNumber = code.slice(0, code.indexOf("main: function*")).split("\n").length;
  session.post("Debugger.setBreakpointByUrl", { url, lineNumber });
}

/** Gives the compiler to run with, or `undefined` after Node has said why it cannot listen. */
export function openInspector({ host, port, waits }: Inspection): ChunkCompiler | undefined {
  const inspector = process.getBuiltinModule("node:inspector");
  inspector.open(port, host);
  if (inspector.url() === undefined) return undefined;
  if (waits) inspector.waitForDebugger();
  let mustBreak = waits;
  startDebugging();
  return debuggingCompiler((code, url) => {
    if (mustBreak) breakAtStart(code, url);
    mustBreak = false;
  });
}
