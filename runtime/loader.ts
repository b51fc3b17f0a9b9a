// Turns source into a function at run time, with the compiler that the state was given.

import * as helpers from "./helpers.ts";
import { endJob } from "./host/heap.ts";
import { Main, Runs } from "./reflection/main-function.ts";
import { threadOf } from "./reflection/thread.ts";
import {
  type ChunkInfo,
  nextSiteBase,
  type Outline,
  type Reflection,
  registerChunk,
  type Site,
  shortSource,
} from "./sites.ts";
import { current, type LuaVersion, type State } from "./state.ts";
import { fieldsOf, Table } from "./table.ts";
import type { LuaFunction, LuaValue, Results } from "./values.ts";

export interface CompileRequest {
  /** The chunk's name. */
  source: string;
  version: LuaVersion;
  siteBase: Site;
  environmentIsTable: boolean;
  /** Whether the main function itself must be able to yield. */
  isYieldable: boolean;
  /** The least that the debug library must be able to reach. */
  reflection?: Reflection;
  /** A helper to call at the start of every function and of every pass through a loop. */
  poll?: keyof typeof helpers;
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
  inspect(text: string, version: LuaVersion): Inspection;
}

/** A function as a chunk of its own, which starts at `line` and gives the function after `depth` calls. */
export interface Isolated {
  text: string;
  line: number;
  depth: number;
}

/** What the compiler can tell of each function of a chunk, by its index. */
export interface Inspection {
  outline(index: number): Outline;
  isolate(index: number): Isolated;
}

export type LoadOptions = Pick<ChunkInfo, "reflection" | "isStripped">;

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
  readonly reflection: Reflection | undefined;
  readonly isStripped: boolean;
  readonly runs = new Runs();
  hasOwnEnvironments = false;
  readonly makeCode: (environment: LuaValue) => LuaFunction;

  constructor(text: string, source: string, compiled: CompiledChunk, isStripped = false) {
    this.reflection = compiled.reflection;
    this.isStripped = isStripped;
    this.source = source;
    this.sites = isStripped ? compiled.sites.map(stripSite) : compiled.sites;
    this.functions = compiled.functions;
    this.text = text;
    this.code = compiled.code;
    const base = registerChunk(this, true);
    // biome-ignore lint/security/noGlobalEval: running code that is known only now is what `load` is for
    const evaluate = eval;
    const define = evaluate(`${compiled.code}//# sourceURL=lua:${base}`);
    this.makeCode = define(this, ...compiled.helpers.map((name) => Reflect.get(helpers, name)));
  }

  instantiate(environment: LuaValue): LuaFunction {
    if (environment !== fieldsOf(current.state.loaded)._G) this.hasOwnEnvironments = true;
    return new Main(this, this.makeCode(environment), environment).func;
  }

  /** Few main functions ever run in a coroutine, so the version that can yield is compiled only when one does. */
  runYieldable(site: Site, environment: LuaValue, values: LuaValue[]): Results {
    const chunk = compileChunk(this.text, this.source, environment, true, this) as LoadedChunk;
    return chunk.instantiate(environment)(site, ...values);
  }
}

/** Leaves out the line, and the names of variables. */
function stripSite(description: string): string {
  return description.replace(/^\d+/, "-1").replace(/│(local|upvalue) '[^│]*/g, "│");
}

/** Programs that load the same text again and again skip the compiler, and keep the engine's optimized code. */
const recentChunks = new WeakMap<State, Map<string, LoadedChunk>>();
const mostRecentChunks = 200;

function compileChunk(
  text: string,
  source: string,
  environment: LuaValue,
  isYieldable: boolean,
  { reflection, isStripped }: LoadOptions,
): LoadedChunk | LoadFailure {
  const { state } = current;
  if (state.compiler === undefined)
    return { message: "this program was built without the Lua compiler", cause: undefined };
  const environmentIsTable = environment instanceof Table;
  const recent = recentChunks.get(state) ?? new Map<string, LoadedChunk>();
  recentChunks.set(state, recent);
  const key = `${environmentIsTable}│${isYieldable}│${reflection}│${isStripped}│${source}│${text}`;
  let chunk = recent.get(key);
  if (chunk === undefined) {
    const request = {
      source,
      version: state.version,
      siteBase: nextSiteBase(),
      environmentIsTable,
      isYieldable,
      reflection,
    };
    const compiled = state.compiler.compile(text, request);
    if ("reason" in compiled) {
      return {
        message: `${shortSource(source)}:${compiled.line}: ${compiled.reason}`,
        cause: compiled.cause,
      };
    }
    chunk = new LoadedChunk(text, source, compiled, isStripped);
    if (recent.size === mostRecentChunks) {
      recent.clear();
      endJob();
    }
    recent.set(key, chunk);
  }
  return chunk;
}

export function loadChunk(
  text: string,
  chunkName: string,
  environment: LuaValue,
  options: LoadOptions = {},
): LuaFunction | LoadFailure {
  const keepsFrames = current.state.reflects || threadOf(current.coroutine).hook !== undefined;
  const reflection = keepsFrames ? "frames" : options.reflection;
  const chunk = compileChunk(text, chunkName, environment, false, { ...options, reflection });
  return chunk instanceof LoadedChunk ? chunk.instantiate(environment) : chunk;
}

/** Gives a main function new code, whose `_ENV` the debug library can change. */
export function openEnvironment(main: Main): void {
  const { text, source, isStripped } = main.chunk as LoadedChunk;
  const options = { reflection: "environment", isStripped } as const;
  const chunk = compileChunk(text, source, main.environment, false, options) as LoadedChunk;
  main.adopt(chunk, chunk.makeCode(main.environment));
}
