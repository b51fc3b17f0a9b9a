// The members of `math`, in every dialect.

export { maxInteger as maxinteger, minInteger as mininteger } from "../../values/numbers.ts";
export * from "./floating.ts";
export { random, randomseed } from "./random.ts";
export { abs, ceil, floor, fmod, fmod as mod, max, min, modf, tointeger, type, ult } from "./subtyped.ts";

export const huge = Infinity;
export const pi = Math.PI;
