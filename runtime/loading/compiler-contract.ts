// What the runtime asks of a compiler, in order to load source.

import type { ChunkInfo, Outline, Reflection, Site } from "../calls/sites.ts";
import type { LuaValue } from "../values/values.ts";
import type { LuaVersion } from "../versions.ts";

export interface CompileRequest {
  /** The chunk's name. */
  source: string;
  version: LuaVersion;
  /** The first site that is free. */
  siteBase: Site;
  environmentIsTable: boolean;
  /** Whether the main function itself must be able to yield. */
  isYieldable: boolean;
  /** The least that the debug library must be able to reach. */
  reflection?: Reflection;
  /** A helper to call at the start of every function and of every pass through a loop. */
  poll?: "countStep";
  /** Whether the code charges a budget for the memory that it takes. */
  countsBytes?: boolean;
}

export interface CompiledChunk extends Omit<ChunkInfo, "source"> {
  sites: readonly string[];
  /** A function of the chunk and its helpers, which gives a function from an environment to the main function. */
  code: string;
  /** Names from helpers.ts. */
  helpers: string[];
  /** The chunk's first site: the one that was asked for, or a later one. */
  siteBase: Site;
  /** Gives the value of `code`, where there is a faster way than `eval`. */
  evaluate?(): unknown;
}

interface CompileFailure {
  line: number;
  reason: string;
  cause: unknown;
}

/** Runs a chunk without compiling it. Gives nothing, and has changed nothing, if this run needs compiled code. */
export type PlainChunk = (environment: LuaValue, values: LuaValue[]) => readonly LuaValue[] | undefined;

export interface ChunkCompiler {
  /** The bytes of a file, however it was saved, as source. */
  decode(bytes: string): string;
  /** Joins pieces up to the first empty one, or until they show a syntax error. */
  read(nextPiece: () => string, version: LuaVersion): string;
  compile(text: string, request: CompileRequest): CompiledChunk | CompileFailure;
  /** Nothing unless the chunk is well formed, and has no function, call or loop. */
  readPlain?(text: string, version: LuaVersion): PlainChunk | undefined;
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
