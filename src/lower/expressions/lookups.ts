// For each key that objects are likely to inherit or to lack, a function that follows `__index` tables. It is what
// `$index` would do, but with inline caches of its own for each step:
//
//     function $$area($, object) {
//       let value, table = object ?? false;
//       if (table.λtable && ((value = table.area) !== undefined || (table = table.λmeta?.__index) === undefined)) return value;
//       …the same again, for each class…
//       return $index($, object, "area");
//     }

import { type Context, callerSite } from "../context.ts";
import * as js from "../javascript/builders.ts";

const stringMethodNames = new Set(
  "byte find format gmatch gsub len lower match rep reverse sub upper pack unpack".split(" "),
);

/** An object, its class and two classes above that. */
const longestChain = 4;

const object = js.id("object");
const table = js.id("table");
const value = js.id("value");

/** Returns if `table` has the key or ends the chain, and otherwise moves on to the next table. */
function step(key: string): js.Statement {
  const isFound = js.isPresent(js.assign(value, js.member(table, key)));
  const ends = js.isNil(js.assign(table, js.optional(js.member(table, "λmeta"), "__index")));
  return js.branch(js.and([js.member(table, "λtable"), js.or([isFound, ends])]), js.returns(value));
}

function declareLookup({ chunk }: Context, name: js.Identifier, key: string): js.Statement {
  const isStringMethod = stringMethodNames.has(key);
  const start = isStringMethod
    ? js.conditional(js.isType(object, "string"), js.call(chunk.helper("stringMethods")), object)
    : object;
  const body = [
    js.declare("let", [[value], [table, js.firstPresent([start, js.boolean(false)])]]),
    ...new Array<js.Statement>(isStringMethod ? 2 : longestChain).fill(step(key)),
    js.returns(js.call(chunk.helper("index"), callerSite(), object, js.string(key))),
  ];
  return js.declareFunction(js.functionOf(name, [callerSite(), object], body));
}

export function lookupOf(context: Context, key: string): js.Identifier {
  const hint = /^\w+$/.test(key) ? `$$${key}` : "$lookup";
  return context.chunk.hoist(`lookup ${key}`, hint, (name) => declareLookup(context, name, key));
}
