// `string.dump`.

import type { Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { definitionOf } from "../../reflection/definitions.ts";
import { dumpFunction } from "../../reflection/dump.ts";
import { needsReflection } from "../../reflection/thread.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { type Results, truthy } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";

export function dump(site: Site): Results {
  if (!uses.loading)
    return fail(site, "string.dump is not in this bundle: name it somewhere in the Lua source");
  const args = new Arguments("string.dump", arguments);
  if (
    uses.lua55 &&
    current.state.edition >= 5.5 &&
    (typeof args.get(1) !== "function" || !definitionOf(args.function(1)))
  )
    args.reject(1, "Lua function expected");
  const definition = definitionOf(args.function(1)) ?? fail(site, "unable to dump given function");
  const { hasIntegers, version } = current.state;
  const strips = (hasIntegers || version === "jit") && truthy(args.get(2));
  return dumpFunction(definition, strips) ?? needsReflection(site, "dumping a function of this module");
}
