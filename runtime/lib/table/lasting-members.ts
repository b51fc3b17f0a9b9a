// The members of `table` that 5.4 or 5.5 has.

export { concat, pack, unpack } from "./conversions.ts";
export { create } from "./create.ts";
export { insert, move, remove } from "./editing.ts";
export { sort } from "./sort.ts";
