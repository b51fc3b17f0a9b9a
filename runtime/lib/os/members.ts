// The functions of the os library, under their Lua names.

export { execute, exit, getenv, remove, rename, setlocale, tmpname } from "./process.ts";
export { clock, date, difftime, time } from "./time.ts";
