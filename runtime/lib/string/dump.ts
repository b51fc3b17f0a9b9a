// `string.dump`.

import { Arguments } from "../../arguments.ts";
import { fail } from "../../errors.ts";
import { definitionOf } from "../../reflection/definitions.ts";
import { dumpFunction } from "../../reflection/dump.ts";
import { needsReflection } from "../../reflection/thread.ts";
import type { Site } from "../../sites.ts";
import { current } from "../../state.ts";
import { type Results, truthy } from "../../values.ts";

export function dump(site: Site): Results {
  const args = new Arguments("string.dump", arguments);
  const definition = definitionOf(args.function(1)) ?? fail(site, "unable to dump given function");
  const { hasIntegers, version } = current.state;
  const strips = (hasIntegers || version === "jit") && truthy(args.get(2));
  return dumpFunction(definition, strips) ?? needsReflection(site, "dumping a function of this module");
}
