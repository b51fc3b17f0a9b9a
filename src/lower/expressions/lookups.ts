// For each key that objects are likely to inherit or to lack, a function that follows `__index` tables. It is what
// `$index` would do, but with inline caches of its own:
//
//     function $$area($, object) {
//       let value, table = object;
//       return table?.λtable && ((value = table.area) !== undefined || (table = table.λmeta?.__index) === undefined
//         || table.λtable && (…the same…)) ? value : $index($, object, "area");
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

/** Whether the search ends at `table`, or within so many tables of its chain. */
function settles(key: string, count: number): js.Expression {
  const isFound = js.isPresent(js.assign(value, js.member(table, key)));
  const ends = js.isNil(js.assign(table, js.optional(js.member(table, "λmeta"), "__index")));
  const further = count > 1 ? [js.and([js.member(table, "λtable"), settles(key, count - 1)])] : [];
  return js.or([isFound, ends, ...further]);
}

function declareLookup({ chunk }: Context, name: js.Identifier, key: string): js.Statement {
  const isStringMethod = stringMethodNames.has(key);
  const start = isStringMethod
    ? js.conditional(js.isType(object, "string"), js.call(chunk.helper("stringMethods")), object)
    : object;
  const test = js.and([
    js.isPresent(table),
    js.member(table, "λtable"),
    settles(key, isStringMethod ? 2 : longestChain),
  ]);
  const general = js.call(chunk.helper("index"), callerSite(), object, js.string(key));
  const body = [
    js.declare("let", [[value], [table, start]]),
    js.returns(js.conditional(test, value, general)),
  ];
  return js.declareFunction(js.functionOf(name, [callerSite(), object], body));
}

export function lookupOf(context: Context, key: string): js.Identifier {
  const hint = /^\w+$/.test(key) ? `$$${key}` : "$lookup";
  return context.chunk.hoist(`lookup ${key}`, hint, (name) => declareLookup(context, name, key));
}
