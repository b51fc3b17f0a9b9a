// The interactive loop: reads a statement or an expression, runs it, and prints its values.

import { nativeSite } from "../../../runtime/calls/sites.ts";
import { protectedCall } from "../../../runtime/errors/protected-call.ts";
import { systemOf } from "../../../runtime/host/no-system.ts";
import { attempt } from "../../../runtime/host/system-failure.ts";
import { type Loaded, loadText } from "../../../runtime/lib/base/chunks.ts";
import { tostring } from "../../../runtime/lib/base/conversion.ts";
import { toText } from "../../../runtime/operators/concatenation.ts";
import { current } from "../../../runtime/state.ts";
import { rawGet } from "../../../runtime/tables/raw-access.ts";
import { all, type LuaValue } from "../../../runtime/values/values.ts";
import type { Session } from "./session.ts";

/** Shows a prompt, and gives the line or `undefined` at the end of the input. */
export type LineEditor = (prompt: string) => string | undefined;

function readPlainLine(prompt: string): string | undefined {
  const { host } = current.state;
  host.stdout.write(prompt);
  const line = attempt(() => systemOf(host).stdin.line(false));
  return typeof line === "string" ? line : undefined;
}

function readLine(
  session: Session,
  editor: LineEditor,
  variable: string,
  standard: string,
): string | undefined {
  const { globals, host } = current.state;
  const custom = rawGet(globals, variable);
  const prompt =
    custom === undefined ? standard : (toText(session.call(tostring, [custom])?.[0]) ?? standard);
  attempt(() => host.stdout.flush());
  return editor(prompt);
}

function isIncomplete(loaded: Loaded): boolean {
  return typeof loaded !== "function" && /<eof>'?$/.test(loaded.message);
}

/** Gives `undefined` at the end of the input. */
function readChunk(session: Session, editor: LineEditor): Loaded | undefined {
  const load = (text: string) => loadText(text, "=stdin", current.state.globals);
  const { edition } = current.state;
  let text = readLine(session, editor, "_PROMPT", "> ");
  if (text === undefined) return undefined;
  if (edition < 5.5) text = text.replace(/^=/, "return ");
  const expression = load(`return ${text};`);
  if (typeof expression === "function") return expression;
  if (edition >= 5.5 && /^[ \t]*local([ \t]|$)/.test(text))
    session.report("warning: locals do not survive across lines in interactive mode");
  for (;;) {
    const loaded = load(text);
    const more = isIncomplete(loaded) ? readLine(session, editor, "_PROMPT2", ">> ") : undefined;
    if (more === undefined) return loaded;
    text += `\n${more}`;
  }
}

function printValues(session: Session, values: readonly LuaValue[]): void {
  const [succeeded, problem] = all(
    protectedCall(nativeSite, rawGet(current.state.globals, "print"), values, undefined),
  );
  if (!succeeded) session.report(`error calling 'print' (${toText(problem)})`);
}

export function repl(session: Session, editor: LineEditor = readPlainLine): void {
  session.prefix = "";
  for (let loaded = readChunk(session, editor); loaded; loaded = readChunk(session, editor)) {
    const values = session.run(loaded);
    if (values?.length) printValues(session, values);
  }
  current.state.host.stdout.write("\n");
}
