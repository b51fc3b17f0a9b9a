// What the built-in C modules have in common: how `require` comes to find one, and how its tables are made.

import { refuse } from "../../host/no-system.ts";
import type { Posix } from "../../host/posix.ts";
import { current, type State } from "../../state.ts";
import { rawGet, rawSet } from "../../tables/raw-access.ts";
import { type Fields, record, type Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import type { LuaValue } from "../../values/values.ts";

/** Lets `require` fall back on these modules, each of which is made when it is first asked for. */
export function offerModules(state: State, openers: Record<string, (state: State) => LuaValue>): void {
  state.cModules ??= new Map();
  for (const [name, open] of Object.entries(openers)) state.cModules.set(name, () => open(state));
}

/** A table whose functions the debug library takes for C's. Those of no module are nameless. */
export function nativeTable(state: State, module: string | undefined, members: Fields): Table {
  if (uses.nativeNames) {
    for (const [key, value] of Object.entries(members)) {
      if (typeof value === "function") state.natives.set(value, module ? `${module}.${key}` : "?");
    }
  }
  return record(members);
}

/** The metatable of a kind of userdata, which the registry keeps under its name. */
export function namedMetatable(name: string, members: () => Fields): Table {
  const { state } = current;
  const known = rawGet(state.registry, name);
  if (known !== undefined) return known as Table;
  const metatable = nativeTable(state, undefined, {
    ...members(),
    ...(state.hasIntegers && { __name: name }),
  });
  rawSet(state.registry, name, metatable);
  return metatable;
}

/** Throws a `SystemFailure` where the host has no files. */
export function posix(): Posix {
  return current.state.host?.system?.posix ?? refuse();
}
