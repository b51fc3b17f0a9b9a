// The host of a built package, which is one file for Node and for browsers and so has to choose when it runs.

import type { State } from "../state.ts";
import * as browser from "./browser-modules.ts";
import * as node from "./node-modules.ts";

function isNode(): boolean {
  return globalThis.process?.getBuiltinModule !== undefined;
}

export function useConsole(state: State): void {
  (isNode() ? node.useConsole : browser.useConsole)(state);
}

export function useSystem(state: State): void {
  (isNode() ? node.useSystem : browser.useSystem)(state);
}

export function usePosix(state: State): void {
  (isNode() ? node.usePosix : browser.usePosix)(state);
}

export function useArguments(state: State): void {
  if (isNode()) node.useArguments(state);
}

export function finalizeAtExit(state: State): void {
  if (isNode()) node.finalizeAtExit(state);
}
