// The functions of the package library, under their Lua names. `require` and `module` are in the base library.

export { seeall } from "./module.ts";
export { loadlib, searchpath } from "./searchers.ts";
