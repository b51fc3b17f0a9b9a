// Turns source into a function at run time, with the compiler that the state was given.

import {
  type ChunkInfo,
  nextSiteBase,
  type Reflection,
  registerChunk,
  type Site,
  shortSource,
} from "../calls/sites.ts";
import { endJob } from "../engine/heap.ts";
import * as helpers from "../helpers.ts";
import { Main, Runs } from "../reflection/main-function.ts";
import { threadOf } from "../reflection/thread.ts";
import { current } from "../state.ts";
import { fieldsOf, Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import type { LuaFunction, LuaValue, Results } from "../values/values.ts";
import type { CompiledChunk } from "./compiler-contract.ts";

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
  readonly seeksEnvironment: boolean | undefined;
  readonly isStripped: boolean;
  readonly runs = new Runs();
  hasOwnEnvironments = false;
  readonly makeCode: (environment: LuaValue) => LuaFunction;

  constructor(text: string, source: string, compiled: CompiledChunk, isStripped = false) {
    this.reflection = compiled.reflection;
    this.seeksEnvironment = compiled.seeksEnvironment;
    if (this.seeksEnvironment) current.state.leastReflection ??= "environment";
    this.isStripped = isStripped;
    this.source = source;
    this.sites = isStripped ? compiled.sites.map(stripSite) : compiled.sites;
    this.functions = compiled.functions;
    this.text = text;
    this.code = compiled.code;
    const base = registerChunk(this, true, compiled.siteBase);
    // biome-ignore lint/security/noGlobalEval: running code that is known only now is what `load` is for
    const evaluate = eval;
    const define = compiled.evaluate?.() ?? evaluate(`${compiled.code}//# sourceURL=lua:${base}`);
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
const recentChunks = () => new Map<string, LoadedChunk>();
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
  const recent = state.part(recentChunks);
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
    if (uses.lua55 && state.edition >= 5.5) Object.assign(chunk, { hidesLines: isStripped });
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
  const reflection = keepsFrames ? "frames" : (options.reflection ?? current.state.leastReflection);
  const chunk = compileChunk(text, chunkName, environment, false, { ...options, reflection });
  return chunk instanceof LoadedChunk ? chunk.instantiate(environment) : chunk;
}

/** Gives a main function new code, whose `_ENV` the debug library can change. */
export function openEnvironment(main: Main): void {
  const { text, source, isStripped } = main.chunk as LoadedChunk;
  const options = { reflection: current.state.leastReflection ?? "environment", isStripped } as const;
  const chunk = compileChunk(text, source, main.environment, false, options) as LoadedChunk;
  main.adopt(chunk, chunk.makeCode(main.environment));
}
