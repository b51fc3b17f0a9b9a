// `moonlift/runtime/host` under Node: gives the state of compiled modules as much of the host as they use.

import { install } from "../library.ts";
import { rawSet } from "../raw-access.ts";
import type { State } from "../state.ts";
import { sequence } from "../table.ts";
import { nodeHost, toByteString } from "./node.ts";
import { nodeConsole } from "./node-console.ts";

export function commandArguments(): string[] {
  return process.argv.slice(2).map(toByteString);
}

export function useConsole(state: State): void {
  state.host ??= nodeConsole();
}

export function useSystem(state: State): void {
  state.host = nodeHost();
}

export function useArguments(state: State): void {
  const arg = sequence(commandArguments());
  rawSet(arg, -1, toByteString(process.argv[0]));
  rawSet(arg, 0, toByteString(process.argv[1] ?? ""));
  install(state, "_G", { arg });
}
