// The host of a built package, which is one file for every runtime and so has to choose when it runs.

import { encodeText } from "../interop/text.ts";
import type { State } from "../state.ts";
import * as browser from "./browser-modules.ts";
import { systemOf } from "./no-system.ts";
import * as node from "./node-modules.ts";

/** An edge runtime has a `process` too, whose functions throw. Only a real one can say how long it has run. */
function isNode(): boolean {
  try {
    return Boolean(process.versions.node && process.cpuUsage() && process.getBuiltinModule("node:fs"));
  } catch {
    return false;
  }
}

/** There are no files, but there may be variables. */
function useEdge(state: State): void {
  browser.useSystem(state);
  const variables = globalThis.process?.env;
  const variable = (name: string) =>
    typeof variables[name] === "string" ? encodeText(variables[name]) : undefined;
  if (variables) state.host = { ...state.host, system: { ...systemOf(state.host), variable } };
}

export function useConsole(state: State): void {
  (isNode() ? node.useConsole : browser.useConsole)(state);
}

export function useSystem(state: State): void {
  (isNode() ? node.useSystem : useEdge)(state);
}

export function usePosix(state: State): void {
  (isNode() ? node.usePosix : useEdge)(state);
}

export function useArguments(state: State): void {
  if (isNode()) node.useArguments(state);
}

export function finalizeAtExit(state: State): void {
  if (isNode()) node.finalizeAtExit(state);
}
