// For each key that objects are likely to inherit or to lack, a function that follows `__index` tables. It is what
// `$inherit` would do, but with inline caches of its own for each step:
//
//     function $$area$($, object, table = object ?? false) {
//       let value, parent;
//       if (((parent = table.λmeta?.__index) === undefined || (value = (table = parent).area) !== undefined || …)
//         && (value !== undefined || table.λtable)) return value;
//       return $index($, object, "area");
//     }
//
// A method has a second one, which starts at the object and takes little of the engine's budget for inlining:
//
//     function $$area($, object) {
//       let table = object ?? false;
//       return table.area ?? (table = table.λmeta?.__index ?? table).area ?? $$area$($, object, table);
//     }
//
// Where objects of many shapes pass, each property that is read costs a search, so these read as few as they can.

import { type Context, callerSite } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { needsGuard } from "./fields.ts";

const stringMethodNames = new Set(
  "byte find format gmatch gsub len lower match rep reverse sub upper pack unpack".split(" "),
);
const classesSearched = 3;

const [object, table, parent, value] = ["object", "table", "parent", "value"].map((name) => js.id(name));

const orFalse = (code: js.Expression) => js.firstPresent([code, js.boolean(false)]);
const classOfTable = () => js.optional(js.member(table, "λmeta"), "__index");

/** Reads the key of a value that is not nil, and is in `table` by then. */
function fieldOf(holder: js.Expression, key: string): js.Expression {
  return needsGuard(key)
    ? js.and([js.member(holder, "λtable"), js.member(table, key)])
    : js.member(holder, key);
}

function general({ chunk }: Context, key: string): js.Expression {
  return js.call(chunk.helper("index"), callerSite(), object, js.string(key));
}

function hintFor(key: string, suffix: string): string {
  return /^\w+$/.test(key) ? `$$${key}${suffix}` : "$lookup";
}

/** For an object that does not have the key itself. */
export function inheritedLookup(context: Context, key: string): js.Identifier {
  return context.chunk.hoist(`inherited ${key}`, hintFor(key, "$"), (name) => {
    const ends = () => js.isNil(js.assign(parent, classOfTable()));
    const finds = () => js.isPresent(js.assign(value, fieldOf(js.assign(table, parent), key)));
    const steps = Array.from({ length: classesSearched }, () => [ends(), finds()]).flat();
    const isSettled = js.and([
      js.or([...steps, ends()]),
      js.or([js.isPresent(value), js.member(table, "λtable")]),
    ]);
    const body = [
      js.declare("let", [[value], [parent]]),
      js.branch(isSettled, js.returns(value)),
      js.returns(general(context, key)),
    ];
    const start = { type: "AssignmentPattern", left: table, right: orFalse(object) } as const;
    return js.declareFunction(js.functionOf(name, [callerSite(), object, start], body));
  });
}

export function methodLookup(context: Context, key: string): js.Identifier {
  const { chunk } = context;
  return chunk.hoist(`method ${key}`, hintFor(key, ""), (name) => {
    const isOfStrings = stringMethodNames.has(key);
    const first = isOfStrings
      ? js.conditional(js.isType(object, "string"), context.helper("stringMethods"), object)
      : object;
    const rest = isOfStrings
      ? general(context, key)
      : js.call(inheritedLookup(context, key), callerSite(), object, table);
    const inClass = fieldOf(js.assign(table, js.firstPresent([classOfTable(), table])), key);
    const body = [
      js.declare("let", [[table, orFalse(first)]]),
      js.returns(js.firstPresent([fieldOf(table, key), inClass, rest])),
    ];
    return js.declareFunction(js.functionOf(name, [callerSite(), object], body));
  });
}
