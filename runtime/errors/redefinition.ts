// The error of 5.5's `global x = value` for a global that has a value.

import type { Site } from "../calls/sites.ts";
import { operandName } from "../tables/metatables.ts";
import { fail } from "./errors.ts";

export function redefined(site: Site): never {
  return fail(site, `global '${operandName(site, 0)}' already defined`);
}
