// For each string key that is read in hot code, a function that follows `__index` tables. It is what a helper
// would do, but with inline caches of its own:
//
//     function $$area($, object) {
//       let value, table = object;
//       return table?.λtable && ((value = table.area) !== undefined
//         || (table = table.λmeta?.__index) === undefined
//         || table.λtable && …) ? value : $index($, object, "area");
//     }

import * as js from "./builders.ts";
import { type Context, callerSite } from "./context.ts";

/** The object, its class and two ancestors. */
const inlineLevels = 4;

const stringMethodNames = new Set(
  "byte find format gmatch gsub len lower match rep reverse sub upper pack unpack".split(" "),
);

export function lookupOf(context: Context, key: string): js.Identifier {
  return context.chunk.hoist(`lookup ${key}`, /^\w+$/.test(key) ? `$$${key}` : "$lookup", (name) => {
    const [object, value, table] = ["object", "value", "table"].map(js.id);
    const settles = (level: number): js.Expression => {
      const isTable = level === 1 ? js.optional(table, "λtable") : js.member(table, "λtable");
      const isFound = js.isPresent(js.assign(value, js.member(table, key)));
      const isLast = js.isNil(js.assign(table, js.optional(js.member(table, "λmeta"), "__index")));
      const here = js.logical(isFound, "||", isLast);
      return js.and([isTable, level < inlineLevels ? js.logical(here, "||", settles(level + 1)) : here]);
    };
    const start = stringMethodNames.has(key)
      ? js.conditional(js.isType(object, "string"), context.helper("stringMethods"), object)
      : object;
    const general = context.helper("index", callerSite(), object, js.string(key));
    const body = [
      js.declare("let", [[value], [table, start]]),
      js.returns(js.conditional(settles(1), value, general)),
    ];
    return js.declareFunction(js.functionOf(name, [callerSite(), object], body));
  });
}
