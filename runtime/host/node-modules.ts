// `moonlift/runtime/host` under Node: gives the state of compiled modules as much of the host as they use.

import { runInState } from "../interop/index.ts";
import { install } from "../lib/library.ts";
import { finalizeAll } from "../memory/polling.ts";
import type { State } from "../state.ts";
import { rawSet } from "../tables/raw-access.ts";
import { sequence } from "../tables/table.ts";
import { nodeHost, toByteString } from "./node.ts";
import { nodeConsole } from "./node-console.ts";
import { ending } from "./node-exit.ts";
import { posixHost } from "./node-posix.ts";

export function commandArguments(): string[] {
  return process.argv.slice(2).map(toByteString);
}

export function useConsole(state: State): void {
  state.host ??= nodeConsole();
}

export function useSystem(state: State): void {
  state.host = nodeHost();
}

export function usePosix(state: State): void {
  posixHost();
  useSystem(state);
}

export function useArguments(state: State): void {
  const arg = sequence(commandArguments());
  rawSet(arg, -1, toByteString(process.argv[0]));
  rawSet(arg, 0, toByteString(process.argv[1] ?? ""));
  install(state, "_G", { arg });
}

/** Lua runs the finalizers that are left when a program ends by itself. */
export function finalizeAtExit(state: State): void {
  const plan = state.part(ending);
  if (plan.close) return;
  plan.close = () => runInState(state, finalizeAll);
  process.once("beforeExit", plan.close);
}
