// Keeps what each Lua file compiles to, with the engine's bytecode for it, so that the next run compiles nothing.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { Script } from "node:vm";
import { siteStride } from "../../../runtime/calls/sites.ts";
import { ifPossible } from "../../../runtime/engine/if-possible.ts";
import type {
  ChunkCompiler,
  CompiledChunk,
  CompileRequest,
} from "../../../runtime/loading/compiler-contract.ts";
import { entryName, findCacheFolder, readEntry, writeEntries } from "./cache-folder.ts";
import { engineStamp } from "./sealed-file.ts";

/** A program that has no longer file than this leaves nothing in the cache. */
const shortestText = 1024;

// Code has its sites written in, so an entry serves only a run that has not yet handed them out. Unused sites
// in front of each chunk keep its entry good when one that is loaded earlier grows a little.
const spareSites = 128 * siteStride;
const highestBase = 2 ** 28;

interface Entry {
  /** The build of Moonlift, and the text that it compiled. */
  origin: string;
  chunk: CompiledChunk;
  bytecode?: Buffer;
}

/** The sizes of three parts, then the parts: a description as JSON, the code, and the bytecode. */
function encode({ origin, chunk: { code, ...chunk } }: Entry, bytecode: Buffer): Uint8Array[] {
  const parts = [Buffer.from(JSON.stringify({ origin, chunk })), Buffer.from(code, "latin1"), bytecode];
  return [new Uint8Array(Uint32Array.from(parts, ({ length }) => length).buffer), ...parts];
}

function decode(bytes: Buffer): Entry | undefined {
  const sizes = new Uint32Array(Uint8Array.from(bytes.subarray(0, 12)).buffer);
  const codeStart = 12 + sizes[0];
  const codeEnd = codeStart + sizes[1];
  if (codeEnd + sizes[2] !== bytes.length) return undefined;
  const entry: Entry = JSON.parse(bytes.toString("utf8", 12, codeStart));
  entry.chunk.code = bytes.toString("latin1", codeStart, codeEnd);
  return { ...entry, bytecode: bytes.subarray(codeEnd) };
}

/** A single λ would double the size of the code, on disk and in memory. An escape is valid wherever one can stand. */
function inLatin1(code: string): string {
  return code.replace(/[\u0100-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

class ChunkCache {
  private readonly compiler: ChunkCompiler;
  private readonly folder: string;
  private readonly files: { path: string; text: string }[] = [];
  private readonly seen = new Set<string>();
  private readonly unsaved = new Map<string, () => Uint8Array[]>();

  constructor(compiler: ChunkCompiler, folder: string) {
    this.compiler = compiler;
    this.folder = folder;
  }

  compile(text: string, request: CompileRequest): ReturnType<ChunkCompiler["compile"]> {
    const { siteBase, ...options } = request;
    // Even a short module is worth an entry, since the compiler starts cold.
    const isWorthIt = text.length >= shortestText || (request.source[0] === "@" && this.files.length > 0);
    const place = isWorthIt && siteBase < highestBase && this.placeOf(text, request.source);
    const key = place && JSON.stringify([__filename, engineStamp(), place, options]);
    // A file that one run loads again and again would move its entry to ever higher sites.
    if (!key || this.seen.has(key)) return this.compiler.compile(text, request);
    this.seen.add(key);

    const origin = `${ifPossible(() => statSync(__filename).ctimeMs)}${key}${text}`;
    const stored = readEntry(this.folder, entryName(key));
    let entry = stored && ifPossible(() => decode(stored));
    if (entry?.origin !== origin || entry.chunk.siteBase < siteBase) {
      const chunk = this.compiler.compile(text, { ...request, siteBase: siteBase + spareSites });
      if ("reason" in chunk) return chunk;
      entry = { origin, chunk: { ...chunk, code: inLatin1(chunk.code) } };
    }
    return { ...entry.chunk, evaluate: this.evaluate.bind(this, key, entry) };
  }

  /** A string counts if it stands in one of the files. Any other may be private data, and is never written down. */
  private placeOf(text: string, source: string): string | undefined {
    const path = source[0] === "@" && ifPossible(() => resolve(source.slice(1)));
    if (path && ifPossible(() => statSync(path).isFile())) {
      if (!this.files.some((file) => file.path === path)) this.files.push({ path, text });
      return path;
    }
    const holder = this.files.find((file) => file.text.includes(text));
    return holder && `${holder.path}:${holder.text.indexOf(text)}`;
  }

  private evaluate(key: string, entry: Entry): unknown {
    const { chunk, bytecode } = entry;
    const script = new Script(chunk.code, { filename: `lua:${chunk.siteBase}`, cachedData: bytecode });
    if (bytecode === undefined || script.cachedDataRejected) {
      // By the end of the run, the functions that it needed have bytecode too.
      if (this.unsaved.size === 0) process.once("exit", () => writeEntries(this.folder, this.unsaved));
      this.unsaved.set(entryName(key), () => encode(entry, script.createCachedData()));
    }
    return script.runInThisContext();
  }
}

export function withChunkCache(compiler: ChunkCompiler): ChunkCompiler {
  const folder = findCacheFolder();
  if (folder === undefined) return compiler;
  const cache = new ChunkCache(compiler, folder);
  return { ...compiler, compile: (text, request) => cache.compile(text, request) };
}
