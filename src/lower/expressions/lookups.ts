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

import { type Context, callerSite } from "../context.ts";
import * as js from "../javascript/builders.ts";

const stringMethodNames = new Set(
  "byte find format gmatch gsub len lower match rep reverse sub upper pack unpack".split(" "),
);

const object = js.id("object");
const table = js.id("table");
const value = js.id("value");

const follow = (link: string) => js.isNil(js.assign(table, js.member(table, link)));

/** Gives the key's value if `table` or the next table of the chain settles it. */
function search(key: string): (otherwise: js.Expression) => js.Statement {
  const settles = js.or([
    js.isPresent(js.assign(value, js.member(table, key))),
    follow("λmeta"),
    follow("__index"),
  ]);
  const isTable = js.member(table, "λtable");
  const test = js.and([js.isPresent(table), isTable, js.or([settles, js.and([isTable, settles])])]);
  return (otherwise) => js.returns(js.conditional(test, value, otherwise));
}

export function lookupOf(context: Context, key: string): js.Identifier {
  const { lookups } = context.chunk;
  let name = lookups.get(key);
  if (name === undefined) {
    name = declareLookup(context, key);
    lookups.set(key, name);
  }
  return name;
}

function declareLookup({ chunk }: Context, key: string): js.Identifier {
  const isWord = /^\w+$/.test(key);
  const name = js.id(isWord ? `$$${key}` : chunk.names.fresh("$lookup"));
  const further = js.id(`${name.name}$`);
  const searchOr = search(key);
  const general = js.call(chunk.helper("index"), callerSite(), object, js.string(key));
  const start = stringMethodNames.has(key)
    ? js.conditional(js.isType(object, "string"), js.call(chunk.helper("stringMethods")), object)
    : object;
  const furtherBody = [js.declare("let", [[value]]), searchOr(general)];
  const body = [
    js.declare("let", [[value], [table, start]]),
    searchOr(js.call(further, callerSite(), object, table)),
  ];
  chunk.declarations.push(
    js.declareFunction(js.functionOf(further, [callerSite(), object, table], furtherBody)),
    js.declareFunction(js.functionOf(name, [callerSite(), object], body)),
  );
  return name;
}
