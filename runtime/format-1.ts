// The helpers that modules of format 1 may import, and that the compiler no longer emits.

import type { Site } from "./calls/sites.ts";
import type { Frame } from "./coroutines/suspension.ts";
import { debuggable } from "./debugging/functions.ts";
import type { LuaFunction, LuaValue } from "./values/values.ts";

export { high, low } from "./operators/halves.ts";
export { isPlain } from "./tables/indexing.ts";
export { isTable } from "./tables/table.ts";
export { isInteger } from "./values/numbers.ts";

/** Its generators take the function and the site apart. */
export function steppable(
  definition: Site,
  decoy: () => unknown,
  holder: Record<string, (self: LuaFunction, site: Site, ...values: LuaValue[]) => Frame>,
): LuaFunction {
  const [body] = Object.values(holder);
  return debuggable(definition, decoy, [[]], {
    body: ({ self, site }, ...values) => body(self, site, ...values),
  });
}
