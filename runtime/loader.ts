// Turns source into a function at run time, with the compiler that the state was given.

import * as helpers from "./helpers.ts";
import { type ChunkInfo, nextSiteBase, registerChunk, type Site, shortSource } from "./sites.ts";
import { current, type LuaVersion, type State } from "./state.ts";
import { Table } from "./table.ts";
import type { LuaFunction, LuaValue, Results } from "./values.ts";

export interface CompileRequest {
  version: LuaVersion;
  siteBase: Site;
  environmentIsTable: boolean;
  /** Whether the main function itself must be able to yield. */
  isYieldable: boolean;
}

export interface CompiledChunk extends Omit<ChunkInfo, "source"> {
  /** A function of the chunk and its helpers, which gives a function from an environment to the main function. */
  code: string;
  helpers: (keyof typeof helpers)[];
}

export interface CompileFailure {
  line: number;
  reason: string;
  cause: unknown;
}

export interface ChunkCompiler {
  /** The bytes of a file, however it was saved, as source. */
  decode(bytes: Uint8Array): string;
  compile(text: string, request: CompileRequest): CompiledChunk | CompileFailure;
}

export interface LoadFailure {
  message: string;
  cause: unknown;
}

export class LoadedChunk implements ChunkInfo {
  readonly source: string;
  readonly sites: ChunkInfo["sites"];
  readonly functions: ChunkInfo["functions"];
  /** The Lua source, and the JavaScript that it became. */
  readonly text: string;
  readonly code: string;
  readonly instantiate: (environment: LuaValue) => LuaFunction;

  constructor(text: string, source: string, compiled: CompiledChunk) {
    this.source = source;
    this.sites = compiled.sites;
    this.functions = compiled.functions;
    this.text = text;
    this.code = compiled.code;
    const base = registerChunk(this, true);
    // biome-ignore lint/security/noGlobalEval: running code that is known only now is what `load` is for
    const evaluate = eval;
    const define = evaluate(`${compiled.code}//# sourceURL=lua:${base}`);
    this.instantiate = define(this, ...compiled.helpers.map((name) => Reflect.get(helpers, name)));
  }

  /** Few main functions ever run in a coroutine, so the version that can yield is compiled only when one does. */
  runYieldable(site: Site, environment: LuaValue, values: LuaValue[]): Results {
    const chunk = compileChunk(this.text, this.source, environment, true) as LoadedChunk;
    return chunk.instantiate(environment)(site, ...values);
  }
}

/** Programs that load the same text again and again skip the compiler, and keep the engine's optimized code. */
const recentChunks = new WeakMap<State, Map<string, LoadedChunk>>();
const mostRecentChunks = 200;

function compileChunk(
  text: string,
  source: string,
  environment: LuaValue,
  isYieldable: boolean,
): LoadedChunk | LoadFailure {
  const { state } = current;
  if (state.compiler === undefined)
    return { message: "this program was built without the Lua compiler", cause: undefined };
  const environmentIsTable = environment instanceof Table;
  const recent = recentChunks.get(state) ?? new Map<string, LoadedChunk>();
  recentChunks.set(state, recent);
  const key = `${environmentIsTable}│${isYieldable}│${source}│${text}`;
  let chunk = recent.get(key);
  if (chunk === undefined) {
    const request = { version: state.version, siteBase: nextSiteBase(), environmentIsTable, isYieldable };
    const compiled = state.compiler.compile(text, request);
    if ("reason" in compiled) {
      return {
        message: `${shortSource(source)}:${compiled.line}: ${compiled.reason}`,
        cause: compiled.cause,
      };
    }
    chunk = new LoadedChunk(text, source, compiled);
    if (recent.size === mostRecentChunks) recent.clear();
    recent.set(key, chunk);
  }
  return chunk;
}

export function loadChunk(text: string, chunkName: string, environment: LuaValue): LuaFunction | LoadFailure {
  const chunk = compileChunk(text, chunkName, environment, false);
  return chunk instanceof LoadedChunk ? chunk.instantiate(environment) : chunk;
}
