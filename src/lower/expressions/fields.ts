// Reads a string key straight off a value, which need not be a table.
//
// No other Lua value has a property that a Lua program can spell, but for the names below. So `t?.size` is either
// the table's own field or `undefined`, and only these names need a guard: `t?.λtable && t.length`.

import * as js from "../javascript/builders.ts";

/** A module that has been published relies on this list, so the runtime's values can gain no further names. */
export const reservedNames: ReadonlySet<string> = new Set(
  [
    // Object, Function and Number
    `__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ __proto__ constructor hasOwnProperty
    isPrototypeOf propertyIsEnumerable toLocaleString toSource toString valueOf apply arguments bind call caller
    length name prototype toExponential toFixed toPrecision`,
    // String
    `anchor at big blink bold charAt charCodeAt codePointAt concat endsWith fixed fontcolor fontsize includes indexOf
    isWellFormed italics lastIndexOf link localeCompare match matchAll normalize padEnd padStart repeat replace
    replaceAll search slice small split startsWith strike sub substr substring sup toLocaleLowerCase
    toLocaleUpperCase toLowerCase toUpperCase toWellFormed trim trimEnd trimLeft trimRight trimStart`,
    // Coroutine, Userdata and File
    `body depth failure frames globals handler sites status yielded metatable userValues
    close device isClosed isStandard reader seek startReading write writer`,
  ].flatMap((names) => names.split(/\s+/)),
);

/** `t?.λtable`. `first` is the code of the value's first mention, which may also assign it. */
export function isTable(first: js.Expression): js.Expression {
  return js.optional(first, "λtable");
}

/** Gives `undefined` unless the value is a table that has the key itself. */
export function ownField(value: js.Expression, key: string, first = value): js.Expression {
  const needsGuard = reservedNames.has(key) || /^\d+$/.test(key);
  return needsGuard ? js.and([isTable(first), js.member(value, key)]) : js.optional(first, key);
}
