// For each string key that is read in hot code, a function that follows `__index` tables. It is what a helper
// would do, but with inline caches of its own:
//
//     function $$area($, object) {
//       let value, table = object;
//       return table !== undefined && table.λtable && ((value = table.area) !== undefined
//         || (table = table.λmeta) === undefined || (table = table.__index) === undefined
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
    const follow = (link: string) => js.isNil(js.assign(table, js.member(table, link)));
    const here = [js.isPresent(js.assign(value, js.member(table, key))), follow("λmeta"), follow("__index")];
    const settles = (level: number): js.Expression =>
      js.and([
        js.member(table, "λtable"),
        js.or(level < inlineLevels ? [...here, settles(level + 1)] : here),
      ]);
    const start = stringMethodNames.has(key)
      ? js.conditional(js.isType(object, "string"), context.helper("stringMethods"), object)
      : object;
    const general = context.helper("index", callerSite(), object, js.string(key));
    const body = [
      js.declare("let", [[value], [table, start]]),
      js.returns(js.conditional(js.and([js.isPresent(table), settles(1)]), value, general)),
    ];
    return js.declareFunction(js.functionOf(name, [callerSite(), object], body));
  });
}
