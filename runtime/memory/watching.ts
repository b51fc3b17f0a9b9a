// The one link from the core to the collector, so that a program which has no use for it leaves it out.

import { fieldsOf, type Table } from "../tables/table.ts";
import type { Userdata } from "../values/values.ts";

/** Set by the first poll, which only code that mentions `__mode` or `__gc` makes, or by `collectgarbage`. */
export const watching: { watch: ((object: Table | Userdata) => void) | undefined } = { watch: undefined };

/** Whoever gives an object a metatable says so here. */
export function noteMetatable(object: Table | Userdata, metatable: Table | undefined): void {
  if (watching.watch === undefined || metatable === undefined) return;
  if (fieldsOf(metatable).__mode !== undefined || fieldsOf(metatable).__gc !== undefined)
    watching.watch(object);
}
