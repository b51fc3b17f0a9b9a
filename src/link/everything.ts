// `moonlift/runtime/everything`: what a module that can reach `load` imports.

import { openLibraries } from "../../runtime/lib/index.ts";
import type { State } from "../../runtime/state.ts";
import { chunkCompiler } from "../chunk-compiler.ts";

export function openEverything(state: State): void {
  state.compiler = chunkCompiler;
  openLibraries(state);
}
