// For each name of a method, a function that follows `__index` tables. It is what `$index` would do, but with
// inline caches of its own:
//
//     function $$area($, object, parent) {
//       return object?.area ?? (parent = object?.λmeta?.__index)?.area ?? … ?? $index($, object, "area");
//     }

import { type Context, callerSite } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { ownField } from "./fields.ts";

const stringMethodNames = new Set(
  "byte find format gmatch gsub len lower match rep reverse sub upper pack unpack".split(" "),
);

/** An object's class, and the classes above that. */
const generations = 3;

const object = js.id("object");
const parent = js.id("parent");

function declareLookup({ chunk }: Context, name: js.Identifier, key: string): js.Statement {
  const inherited = (from: js.Expression) => ownField(parent, key, js.assign(parent, from));
  const above = (child: js.Identifier) => inherited(js.optional(child, "λmeta", "__index"));
  const attempts = [ownField(object, key), above(object)];
  for (let count = 1; count < generations; count++) attempts.push(above(parent));
  const inTable = js.firstPresent(attempts);
  const found = stringMethodNames.has(key)
    ? js.conditional(js.isType(object, "string"), inherited(js.call(chunk.helper("stringMethods"))), inTable)
    : inTable;
  const general = js.call(chunk.helper("index"), callerSite(), object, js.string(key));
  const body = [js.declare("let", [[parent]]), js.returns(js.firstPresent([found, general]))];
  return js.declareFunction(js.functionOf(name, [callerSite(), object], body));
}

export function lookupOf(context: Context, key: string): js.Identifier {
  return context.chunk.hoist(`lookup ${key}`, `$$${key}`, (name) => declareLookup(context, name, key));
}
