// A bundle holds only the string functions that its code spells. Reaching another is an error, never a nil.

import type { Site } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import { install } from "../lib/library.ts";
import type { State } from "../state.ts";
import { record } from "../tables/table.ts";
import type { LuaValue } from "../values/values.ts";

const names = "byte char dump find format gmatch gsub len lower match rep reverse sub upper";

/** A step that puts the guard up, or takes it down once the whole library is there. */
export function guardStrings(state: State): void {
  const table = install(state, "string", {});
  const all = `${names}${state.hasIntegers ? " pack packsize unpack" : ""}`.split(" ");
  const isAbsent = (name: string) =>
    all.includes(name) && !state.libraries.get("string")?.installed.has(name);
  const __index = (site: Site, _table: LuaValue, key: LuaValue) =>
    isAbsent(key as string)
      ? fail(site, `string.${key} is not in this bundle: name it somewhere in the Lua source`)
      : undefined;
  // A metatable of the program's own stays. It could set one only by reaching the whole library.
  if (table.λmeta && !("λguard" in table.λmeta)) return;
  table.λmeta = all.some(isAbsent) ? record({ __index, λguard: true }) : undefined;
}
