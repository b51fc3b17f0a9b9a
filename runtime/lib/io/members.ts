// The functions of the io library, under their Lua names.

export { close, flush, input, lines, output, read, write } from "./defaults.ts";
export { open, popen, tmpfile, type } from "./opening.ts";
