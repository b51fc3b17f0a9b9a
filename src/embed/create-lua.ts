// Embeds Lua, for code that is known only at run time.

import type { ExportedFunction, Untyped } from "../../runtime/interop/functions.ts";
import { withShapes } from "../../runtime/interop/shapes.ts";
import { bridgeOf } from "../../runtime/interop/state-bridge.ts";
import { encodeText } from "../../runtime/interop/text.ts";
import { require as requireModule } from "../../runtime/lib/package/require.ts";
import { loadChunk } from "../../runtime/loading/loader.ts";
import { sourceBytes } from "../syntax/source.ts";
import { locateErrors } from "../syntax/syntax-error.ts";
import { asResult, chunkShapes } from "./chunk-shapes.ts";
import { checkOptions, type LuaOptions } from "./options.ts";
import { prepareState } from "./state.ts";

export interface ChunkOptions {
  /** The name that messages and stacks use. The default is `"chunk"`. */
  filename?: string;
}

export interface Lua<Globals extends object = object> {
  /** A live view of the global table. */
  readonly globals: Globals & Record<string, Untyped>;
  /** Runs a chunk and gives its first result. */
  run<Result = Untyped>(source: string | Uint8Array, options?: ChunkOptions): Result;
  /** Runs a chunk that may use `js.await`. */
  runAsync<Result = Untyped>(source: string | Uint8Array, options?: ChunkOptions): Promise<Result>;
  /** Compiles a chunk to a function, whose arguments are the chunk's `...`. Throws a `LuaSyntaxError`. */
  load<Parameters extends unknown[] = Untyped[], Result = Untyped>(
    source: string | Uint8Array,
    options?: ChunkOptions,
  ): ExportedFunction<Parameters, Result>;
  /** Lua's `require`. */
  require<Module = Untyped>(name: string): Module;
}

/** Makes a state that shares nothing with any other. */
export function createLua<Globals extends object = object>(options: LuaOptions<Globals> = {}): Lua<Globals> {
  checkOptions(options);
  const state = prepareState(options);
  const bridge = bridgeOf(state);

  function load(source: string | Uint8Array, { filename = "chunk" }: ChunkOptions = {}): Untyped {
    const text = sourceBytes(source, filename);
    const loaded = bridge.run(() => loadChunk(text, `@${encodeText(filename)}`, state.globals));
    if (typeof loaded === "function")
      return withShapes(bridge.toHost(loaded), asResult(chunkShapes(state, text)));
    return locateErrors(filename, text, () => {
      throw loaded.cause;
    });
  }

  function require(name: string): Untyped {
    const module = bridge.call(requireModule, [bridge.toLua(name)]);
    const source = options.modules?.[name];
    return typeof source === "string"
      ? withShapes(module, chunkShapes(state, sourceBytes(source, name)))
      : module;
  }

  return {
    globals: bridge.toHost(state.globals) as Untyped,
    load,
    run: (source, chunkOptions) => load(source, chunkOptions)(),
    runAsync: async (source, chunkOptions) => load(source, chunkOptions).async(),
    require,
  };
}
