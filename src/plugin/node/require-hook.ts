// `require("./a.lua")` on the versions of Node whose module hooks do not see `require`. In a CommonJS project,
// tsx makes one of every import.

import Module, { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as esbuild from "esbuild";
import type * as Hooks from "./hooks.ts";

const require = createRequire(import.meta.url);
const definitions = new Map<string, Module>();
let settings: Hooks.Settings;

function definitionAt(path: string, parent: Module): unknown {
  let module = definitions.get(path);
  if (module === undefined) {
    module = new Module(path, parent);
    // Modules that require each other find this one's exports while it is still running.
    definitions.set(path, module);
    try {
      run(module, path);
    } catch (error) {
      definitions.delete(path);
      throw error;
    }
  }
  return module.exports;
}

function run(module: Module, path: string): void {
  // Most programs never require Lua, and need not wait for these to load.
  const { definitionSuffix, initialize, sourceOf } = require("./hooks.js") as typeof Hooks;
  initialize(settings);
  const { transformSync } = require("esbuild") as typeof esbuild;
  const sourcefile = pathToFileURL(path).href;
  const { code } = transformSync(sourceOf(path), { format: "cjs", sourcemap: "inline", sourcefile });
  const requireHere = createRequire(path);
  module.require = (specifier: string) => {
    const target = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
    return target.endsWith(definitionSuffix) ? definitionAt(target, module) : requireHere(target);
  };
  (module as Module & { _compile(code: string, path: string): void })._compile(code, path);
}

export function hookRequire(given: Hooks.Settings): void {
  settings = given;
  // Were it enumerable, `require("./a")` would find `a.lua`.
  Object.defineProperty(require.extensions, ".lua", { value: run, writable: true, configurable: true });
}
