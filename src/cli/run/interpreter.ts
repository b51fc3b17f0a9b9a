// The stand-alone interpreter of the Lua manual's last chapter.

import { Abandoned } from "../../../runtime/calls/closing.ts";
import type { Host } from "../../../runtime/host/host.ts";
import { toByteString } from "../../../runtime/host/node.ts";
import { flushAll } from "../../../runtime/host/writer.ts";
import { loadFile, loadText } from "../../../runtime/lib/base/chunks.ts";
import { offerCModules } from "../../../runtime/lib/c/index.ts";
import { openLibraries } from "../../../runtime/lib/index.ts";
import { createState } from "../../../runtime/lib/library.ts";
import { versionedVariable } from "../../../runtime/lib/package/paths.ts";
import { finalizeAll } from "../../../runtime/memory/polling.ts";
import { current, type State } from "../../../runtime/state.ts";
import { rawGet, rawLength, rawSet } from "../../../runtime/tables/raw-access.ts";
import { defineField, Table } from "../../../runtime/tables/table.ts";
import { chunkCompiler } from "../../chunk-compiler.ts";
import { withChunkCache } from "./chunk-cache.ts";
import { openInspector } from "./inspect.ts";
import { offerJs } from "./js-modules.ts";
import type { Invocation } from "./options.ts";
import { type LineEditor, repl } from "./repl.ts";
import { Session } from "./session.ts";

/** The build puts the package's version here. */
declare const MOONLIFT_VERSION: string;

/** Gives the terminal's line editor, or `undefined` if standard input is no terminal. */
type FindEditor = () => LineEditor | undefined;

/** `os.exit` unwinds the script with one of these, which no `pcall` stops. Only `Abandoned` closes variables. */
class Exit {
  status = 0;
}
class ClosingExit extends Abandoned {
  status = 0;
}

function exit(status: number, closing: boolean): never {
  // JavaScript between here and the script could catch an exception.
  if (!closing && current.state.usesJs) process.exit(status);
  throw Object.assign(closing ? new ClosingExit() : new Exit(), { status });
}

function showVersion({ version, host }: State): void {
  host.stdout.write(
    `${version === "jit" ? "LuaJIT 2.1" : `Lua ${version}`} (Moonlift ${MOONLIFT_VERSION})\n`,
  );
}

/** The script is at 0, its arguments follow, and the interpreter's own come before it. */
function createArgumentTable(state: State, words: string[], scriptIndex: number | undefined): void {
  if (scriptIndex === undefined && !state.hasIntegers && state.version !== "jit") return;
  const table = new Table();
  for (const [index, word] of words.entries()) rawSet(table, index - (scriptIndex ?? 0), word);
  defineField(state.globals, "arg", table);
}

function runInitialization(session: Session, state: State): unknown {
  const [name, value] = versionedVariable(state, "LUA_INIT") ?? [];
  if (value === undefined) return true;
  return session.run(
    value[0] === "@" ? loadFile(value.slice(1), state.globals) : loadText(value, `=${name}`, state.globals),
  );
}

function runStep(session: Session, state: State, { option, value }: Invocation["steps"][number]): unknown {
  const text = toByteString(value);
  if (option === "e") return session.run(loadText(text, "=(command line)", state.globals));
  if (option === "W") {
    state.showsWarnings = true;
    return true;
  }
  const separator = text.indexOf("=");
  const results = session.call(rawGet(state.globals, "require"), [text.slice(separator + 1)]);
  // From 5.4 on, `-l name-2` sets the global `name`.
  const [name] = text.split(separator < 0 && state.edition >= 5.4 ? "-" : "=", 1);
  if (results && (state.edition >= 5.2 || separator >= 0)) rawSet(state.globals, name, results[0]);
  return results;
}

function runMainScript(session: Session, state: State, words: string[], scriptIndex: number): unknown {
  const isStandardInput = words[scriptIndex] === "-" && words[scriptIndex - 1] !== "--";
  const loaded = loadFile(isStandardInput ? undefined : words[scriptIndex], state.globals);
  // What ran before may have changed the arguments.
  const table = rawGet(state.globals, "arg");
  if (!(table instanceof Table)) return session.report("'arg' is not a table");
  return session.run(
    loaded,
    Array.from({ length: rawLength(table) }, (_, index) => rawGet(table, index + 1)),
  );
}

/** Ends the program when something goes wrong in a timer or a promise, after the script's own run. */
function watchEventLoop(session: Session, state: State, words: string[]): void {
  const stop = (thrown: unknown) => {
    const status = untilExit(() => {
      if (thrown instanceof ClosingExit) throw thrown;
      session.report(toByteString(String(thrown instanceof Error ? thrown.stack : thrown)));
      return closeState() ?? 1;
    });
    process.exit(status);
  };
  offerJs(state, words, stop);
  process.once(
    "beforeExit",
    () => session.waiting && stop("js.await is waiting for a promise that never settles"),
  );
}

/** Gives whether everything ran without an error. */
function runAll(state: State, invocation: Invocation, findEditor: FindEditor): boolean {
  const { scriptIndex, steps, interactive, showsVersion } = invocation;
  const words = invocation.words.map(toByteString);
  const session = new Session();
  watchEventLoop(session, state, scriptIndex === undefined ? [] : invocation.words.slice(scriptIndex));
  if (showsVersion || interactive) showVersion(state);
  createArgumentTable(state, words, scriptIndex);
  if (!runInitialization(session, state)) return false;
  if (!steps.every((step) => runStep(session, state, step))) return false;
  if (scriptIndex !== undefined && !runMainScript(session, state, words, scriptIndex)) return false;
  if (!interactive) {
    if (scriptIndex !== undefined || showsVersion || steps.some(({ option }) => option === "e")) return true;
    if (findEditor() === undefined) return session.run(loadFile(undefined, state.globals)) !== undefined;
    showVersion(state);
  }
  repl(session, findEditor());
  return true;
}

/** Gives the exit status, or `undefined` if the program has come to its end and may still have callbacks due. */
export function interpret(
  invocation: Invocation,
  host: Required<Host>,
  findEditor: FindEditor,
): number | undefined {
  const state = createState(invocation.lua);
  state.host = { ...host, system: { ...host.system, exit } };
  state.compiler = invocation.inspection
    ? openInspector(invocation.inspection)
    : withChunkCache(chunkCompiler);
  if (state.compiler === undefined) return 1;
  state.reflects = invocation.reflects;
  if (invocation.ignoresEnvironment) rawSet(state.registry, "LUA_NOENV", true);
  current.state = state;
  openLibraries(state);
  offerCModules(state);
  return untilExit(() => (runAll(state, invocation, findEditor) ? undefined : (closeState() ?? 1)));
}

/** Runs the finalizers that are left. Gives an exit status if one of them exits. */
export function closeState(): number | undefined {
  return untilExit(() => void finalizeAll());
}

function untilExit(action: () => number | undefined): number | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof ClosingExit) return closeState() ?? thrown.status;
    if (thrown instanceof Exit) return thrown.status;
    throw thrown;
  } finally {
    flushAll();
  }
}
