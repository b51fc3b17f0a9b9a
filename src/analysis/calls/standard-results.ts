// What the functions of the standard library return, for a call that is certain to reach one.

import { type Kind, kindOfTypes, Type } from "../kinds/kind.ts";

const singleResults: [types: number, names: string][] = [
  [
    Type.string,
    "type table.concat string.char string.format string.lower string.upper string.rep string.sub",
  ],
  [Type.number, "math.abs math.ceil math.floor math.sqrt math.sin math.cos string.len"],
  [Type.number | Type.nil, "tonumber"],
  [Type.table, "setmetatable"],
  [Type.boolean, "rawequal"],
  [Type.any, "getmetatable rawget tostring math.max math.min"],
];

/** The functions that always give exactly one value, with its kind. */
export const standardResults: ReadonlyMap<string | undefined, Kind> = new Map(
  singleResults.flatMap(([types, names]) => names.split(" ").map((name) => [name, kindOfTypes(types)])),
);
