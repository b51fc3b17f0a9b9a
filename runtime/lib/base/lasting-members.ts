// The members of the base library that 5.4 or 5.5 has.

export { collectgarbage } from "../../memory/library.ts";
export { next } from "../../tables/iteration.ts";
export { require } from "../package/require.ts";
export { tonumber, tostring, type } from "./conversion.ts";
export { assert, error, pcall, xpcall } from "./errors.ts";
export { dofile, load, loadfile } from "./loading.ts";
export { print, warn } from "./output.ts";
export { getmetatable, rawequal, rawget, rawlen, rawset, setmetatable } from "./raw.ts";
export { ipairs, pairs, select } from "./sequences.ts";
