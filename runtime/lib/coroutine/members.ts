// The functions of the coroutine library, under their Lua names.

export { close, create, isyieldable, running, status } from "./lifecycle.ts";
export { resume, wrap, yieldValues as yield } from "./switching.ts";
