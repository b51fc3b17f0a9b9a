// For each key that objects are likely to inherit or to lack, a function that follows `__index` tables. It is what
// `$index` would do, but with inline caches of its own for each step:
//
//     function $$area($, object) {
//       let value, table = object ?? false;
//       if (table.λtable && ((value = table.area) !== undefined || (table = table.λmeta?.__index) === undefined)) return value;
//       …the same again, for the class…
//       return $$area$($, object, table);
//     }
//
// `$$area$` does the same for two more classes, and then calls `$index`. They are two functions so that the common
// case takes little of the engine's budget for inlining.

import { type Context, callerSite } from "../context.ts";
import * as js from "../javascript/builders.ts";

const stringMethodNames = new Set(
  "byte find format gmatch gsub len lower match rep reverse sub upper pack unpack".split(" "),
);

const object = js.id("object");
const table = js.id("table");
const value = js.id("value");

/** Returns if `table` has the key or ends the chain, and otherwise moves on to the next table. */
function step(key: string): js.Statement {
  const isFound = js.isPresent(js.assign(value, js.member(table, key)));
  const ends = js.isNil(js.assign(table, js.optional(js.member(table, "λmeta"), "__index")));
  return js.branch(js.and([js.member(table, "λtable"), js.or([isFound, ends])]), js.returns(value));
}

/** Two steps, and then a call that goes on from there. */
function search(
  name: js.Identifier,
  parameters: js.Identifier[],
  start: js.Declarator[],
  key: string,
  rest: js.Expression,
) {
  const body = [js.declare("let", [[value], ...start]), step(key), step(key), js.returns(rest)];
  return js.declareFunction(js.functionOf(name, [callerSite(), ...parameters], body));
}

function declareLookup({ chunk }: Context, name: js.Identifier, key: string): js.Statement {
  const general = js.call(chunk.helper("index"), callerSite(), object, js.string(key));
  const startingAt = (first: js.Expression, rest: js.Expression) =>
    search(name, [object], [[table, js.firstPresent([first, js.boolean(false)])]], key, rest);
  if (stringMethodNames.has(key))
    return startingAt(
      js.conditional(js.isType(object, "string"), js.call(chunk.helper("stringMethods")), object),
      general,
    );
  const further = js.id(`${name.name}$`);
  chunk.declarations.push(search(further, [object, table], [], key, general));
  return startingAt(object, js.call(further, callerSite(), object, table));
}

export function lookupOf(context: Context, key: string): js.Identifier {
  const hint = /^\w+$/.test(key) ? `$$${key}` : "$lookup";
  return context.chunk.hoist(`lookup ${key}`, hint, (name) => declareLookup(context, name, key));
}
