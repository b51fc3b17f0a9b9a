// The functions of the base library, under their Lua names.

export { gcinfo, newproxy } from "../../memory/library.ts";
export { getfenv, setfenv } from "../debug/environments.ts";
export { module } from "../package/module.ts";
export { unpack } from "../table/members.ts";
export * from "./lasting-members.ts";
export { loadstring } from "./loading.ts";
