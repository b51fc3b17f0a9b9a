// For each string key that is read in hot code, a function that follows `__index` tables. It is what a helper
// would do, but with inline caches of its own:
//
//     function $$area($, object) {
//       let value, table = object;
//       return table !== undefined && table.λtable && ((value = table.area) !== undefined
//         || (table = table.λmeta) === undefined || (table = table.__index) === undefined
//         || table.λtable && …) ? value : $$area$($, object, table);
//     }
//
// That covers the object and its class. `$$area$` does the same for two more ancestors, and then calls
// `$index`. They are two functions so that the common case takes little of the engine's budget for inlining.

import * as js from "./builders.ts";
import { type Context, callerSite } from "./context.ts";

const stringMethodNames = new Set(
  "byte find format gmatch gsub len lower match rep reverse sub upper pack unpack".split(" "),
);

const object = () => js.id("object");
const table = () => js.id("table");
const value = () => js.id("value");

/** Gives the key's value if `table` or the next table of the chain settles it. */
function searchTwoLevels(key: string, otherwise: js.Expression): js.Statement {
  const follow = (link: string) => js.isNil(js.assign(table(), js.member(table(), link)));
  const settles = [
    js.isPresent(js.assign(value(), js.member(table(), key))),
    follow("λmeta"),
    follow("__index"),
  ];
  const isTable = js.member(table(), "λtable");
  const inEither = js.or([...settles, js.and([isTable, js.or(settles)])]);
  return js.returns(js.conditional(js.and([js.isPresent(table()), isTable, inEither]), value(), otherwise));
}

export function lookupOf(context: Context, key: string): js.Identifier {
  const isWord = /^\w+$/.test(key);
  return context.chunk.hoist(`lookup ${key}`, isWord ? `$$${key}` : "$lookup", (name) => {
    const further = context.chunk.hoist(`further lookup ${key}`, isWord ? `$$${key}$` : "$lookup", (own) => {
      const general = context.helper("index", callerSite(), object(), js.string(key));
      const body = [js.declare("let", [[value()]]), searchTwoLevels(key, general)];
      return js.declareFunction(js.functionOf(own, [callerSite(), object(), table()], body));
    });
    const start = stringMethodNames.has(key)
      ? js.conditional(js.isType(object(), "string"), context.helper("stringMethods"), object())
      : object();
    const body = [
      js.declare("let", [[value()], [table(), start]]),
      searchTwoLevels(key, js.call(further, callerSite(), object(), table())),
    ];
    return js.declareFunction(js.functionOf(name, [callerSite(), object()], body));
  });
}
