// The functions of the base library, under their Lua names.

export { collectgarbage, gcinfo, newproxy } from "../../memory/library.ts";
export { next } from "../../tables/iteration.ts";
export { getfenv, setfenv } from "../debug/environments.ts";
export { module } from "../package/module.ts";
export { require } from "../package/require.ts";
export { unpack } from "../table/members.ts";
export { tonumber, tostring, type } from "./conversion.ts";
export { assert, error, pcall, xpcall } from "./errors.ts";
export { dofile, load, loadfile, loadstring } from "./loading.ts";
export { print, warn } from "./output.ts";
export { getmetatable, rawequal, rawget, rawlen, rawset, setmetatable } from "./raw.ts";
export { ipairs, pairs, select } from "./sequences.ts";
