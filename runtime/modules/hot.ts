// Lets a dev server put a new version of a module in the place of the last. No other build imports this.

import { type LuaDefinition, link, sharedState } from "./linking.ts";
import { disown } from "./required.ts";

const latest = new Map<string, LuaDefinition>();

export function supersede(id: string, definition: LuaDefinition): void {
  const previous = latest.get(id);
  latest.set(id, definition);
  if (previous === undefined) return;
  const state = sharedState(previous().lua);
  disown(state, link(state, previous));
}
