// Builds the state that a host has asked for.

import { callBackYielding } from "../../runtime/calls/calls.ts";
import { nativeSite } from "../../runtime/calls/sites.ts";
import { raise } from "../../runtime/errors/errors.ts";
import { browserHost, consoleWriter } from "../../runtime/host/browser.ts";
import type { Host } from "../../runtime/host/host.ts";
import type { Bridge } from "../../runtime/interop/bridge.ts";
import { callHost } from "../../runtime/interop/failures.ts";
import { bridgeOf } from "../../runtime/interop/state-bridge.ts";
import { encodeText } from "../../runtime/interop/text.ts";
import { completeTraces, limitStacks } from "../../runtime/interop/traces.ts";
import { offerCModules } from "../../runtime/lib/c/index.ts";
import { openLibraries } from "../../runtime/lib/index.ts";
import { openAwait, openJs } from "../../runtime/lib/js/index.ts";
import { createState } from "../../runtime/lib/library.ts";
import { preloadTable } from "../../runtime/lib/package/require.ts";
import { Budget } from "../../runtime/limits/budget.ts";
import { meterLibraries } from "../../runtime/limits/libraries.ts";
import type { ChunkCompiler } from "../../runtime/loading/compiler-contract.ts";
import { loadChunk } from "../../runtime/loading/loader.ts";
import type { State } from "../../runtime/state.ts";
import { rawSet } from "../../runtime/tables/raw-access.ts";
import type { LuaFunction } from "../../runtime/values/values.ts";
import { chunkCompiler } from "../chunk-compiler.ts";
import { debuggingCompiler } from "../debugging/chunks.ts";
import { mayBeDebugged } from "../debugging/detection.ts";
import { startDebugging } from "../debugging/index.ts";
import { sourceBytes } from "../syntax/source.ts";
import { type LuaOptions, safeLibraries } from "./options.ts";

function meteringCompiler(compiler: ChunkCompiler, countsBytes: boolean): ChunkCompiler {
  return {
    ...compiler,
    compile: (text, request) => compiler.compile(text, { ...request, poll: "countStep", countsBytes }),
  };
}

/** For a state whose libraries are open. */
function imposeLimits(state: State, options: LuaOptions): void {
  const { steps = Infinity, milliseconds = Infinity, bytes = Infinity } = options;
  if (Math.min(steps, milliseconds, bytes) === Infinity) return;
  state.budget = new Budget({ steps, milliseconds, bytes }, limitStacks);
  state.compiler = meteringCompiler(state.compiler as ChunkCompiler, bytes < Infinity);
  if (Math.min(milliseconds, bytes) < Infinity) meterLibraries(state, state.budget);
}

function hostFor(bridge: Bridge, { host = browserHost(), print }: LuaOptions): Host {
  if (print === undefined) return host;
  const stdout = consoleWriter((line) => callHost(bridge, nativeSite, () => print(line)));
  // With no buffer between, `print` may throw or call back into Lua and no line is repeated.
  stdout.write = stdout.sink;
  return { ...host, stdout };
}

function moduleLoader(bridge: Bridge, name: string, module: unknown): LuaFunction {
  if (typeof module !== "string") return (site) => callHost(bridge, site, () => bridge.toLua(module));
  const text = sourceBytes(module, name);
  return (site, ...values) => {
    const loaded = loadChunk(text, `@${encodeText(name)}`, bridge.state.globals);
    return typeof loaded === "function"
      ? callBackYielding(site, loaded, values)
      : raise(loaded.message, site);
  };
}

export function prepareState(options: LuaOptions): State {
  const { lua = "5.4", libraries = safeLibraries, globals = {}, modules = {} } = options;
  const state = createState(lua);
  const bridge = bridgeOf(state);
  completeTraces(bridge);
  bridge.sharesObjects = options.objects === "live";
  state.host = hostFor(bridge, options);
  const { debug = mayBeDebugged() } = options;
  if (debug) startDebugging();
  state.compiler = debug ? debuggingCompiler() : chunkCompiler;
  state.reflects = options.reflect ?? false;
  offerCModules(state);
  const values = bridge.toLuaList(Object.values(globals));
  bridge.run(() => {
    openLibraries(
      state,
      libraries.filter((name) => name !== "js" && name !== "await"),
    );
    if (libraries.some((name) => name === "js")) openJs(state);
    if (libraries.some((name) => name === "await")) openAwait(state);
    imposeLimits(state, options);
    for (const [index, name] of Object.keys(globals).entries())
      rawSet(state.globals, encodeText(name), values[index]);
    for (const [name, module] of Object.entries(modules))
      rawSet(preloadTable(state), encodeText(name), moduleLoader(bridge, name, module));
  });
  return state;
}
