// `moonlift/runtime/host` anywhere but Node, where compiled modules can only print.

import type { State } from "../state.ts";
import { browserHost } from "./browser.ts";

export function commandArguments(): string[] {
  return [];
}

export function useConsole(state: State): void {
  state.host ??= browserHost();
}

export { useConsole as usePosix, useConsole as useSystem };

/** As in an embedded Lua, there is no `arg`. */
export function useArguments(): void {}

/** A page has no moment at which it is sure to end. */
export function finalizeAtExit(): void {}
