// Compiles Lua source to ES modules, in the forms that link/assemble.ts describes.

import type { Program } from "estree";
import type { LuaVersion } from "../runtime/versions.ts";
import type { Profile } from "./analysis/profile.ts";
import { parseSource } from "./analysis/scopes/scopes.ts";
import { analyse, lower } from "./driver/driver.ts";
import { linkedModule, separateModule } from "./driver/profiles.ts";
import { printWithMap, type SourceMap } from "./emit/source-map.ts";
import { assembleDefinition, assembleFacade, assembleStandalone, type Link } from "./link/assemble.ts";
import type { RuntimeLocator } from "./link/imports.ts";
import { describeModule, type ModuleFacts, moduleNameOf } from "./link/module-facts.ts";
import { shapesOf } from "./package/declarations/shapes.ts";
import type { Chunk } from "./syntax/ast.ts";
import { dialectOf } from "./syntax/dialect.ts";
import { sourceBytes } from "./syntax/source.ts";
import { locateErrors } from "./syntax/syntax-error.ts";

export interface ParseOptions {
  /** The name that messages and the source map use. */
  filename?: string;
  /** The dialect. The default is `"5.4"`. */
  lua?: LuaVersion;
}

export interface CompileOptions extends ParseOptions {
  /** Lets the debug library see locals and upvalues, and call hooks, at a cost in speed. */
  reflect?: boolean;
  /** Makes slower code in which breakpoints, steps, variables and coverage follow the Lua source exactly. */
  debug?: boolean;
  /** `"live"` passes every plain object and array to Lua by reference, as `live` does. The default is `"copy"`. */
  objects?: "copy" | "live";
}

const defaultFilename = "input.lua";

/** Throws a `LuaSyntaxError` that says where the source is wrong. */
export function parse(
  source: string | Uint8Array,
  { filename = defaultFilename, lua }: ParseOptions = {},
): Chunk {
  const bytes = sourceBytes(source, filename);
  return locateErrors(filename, bytes, () => parseSource(bytes, dialectOf(lua)));
}

export interface Compiled {
  code: string;
  map: SourceMap;
}

/** `name` is what the module is expected to be required as. It defaults to the dotted form of `filename`. */
export function analyseModule(
  source: string | Uint8Array,
  options: CompileOptions & { name?: string } = {},
): ModuleFacts {
  const { filename = defaultFilename, name = moduleNameOf(filename) } = options;
  const chunk = parse(source, options);
  const facts = locateErrors(filename, chunk.source, () =>
    analyse(chunk, dialectOf(options.lua), separateModule(options)),
  );
  return describeModule(facts, filename, name);
}

function lowerModule({ facts }: ModuleFacts, knowledge?: Partial<Profile>) {
  // A module that is first required under `f.async` may await while it loads.
  const main = facts.words.has("await") ? "yields" : "plain";
  return lower(facts, linkedModule(facts.profile, { main, ...knowledge }));
}

function printModule({ filename, facts }: ModuleFacts, program: Program): Compiled {
  return printWithMap(
    program,
    { filename, bytes: facts.chunk.source, lines: facts.lines },
    facts.profile.debug,
  );
}

/** The module that other Lua modules import in a bundle. */
export function compileDefinition(
  module: ModuleFacts,
  links: Link[],
  knowledge?: Partial<Profile>,
  locate?: RuntimeLocator,
): Compiled {
  return printModule(
    module,
    assembleDefinition(module, lowerModule(module, knowledge), links, locate, knowledge?.keepsSource),
  );
}

/** The module that JavaScript imports in a bundle. `definition` is the specifier of the one above. */
export function compileFacade(
  module: ModuleFacts,
  definition: string,
  locate?: RuntimeLocator,
  shapes = shapesOf(module),
): Compiled {
  return printModule(module, assembleFacade(module, definition, shapes, locate));
}

/** Gives a module that imports only Moonlift's runtime. Throws a `LuaSyntaxError` that says where the source is wrong. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): Compiled {
  const name = moduleNameOf(options.filename ?? defaultFilename).replace(/^.*\./, "");
  const module = analyseModule(source, { ...options, name });
  return printModule(module, assembleStandalone(module, lowerModule(module), shapesOf(module)));
}
