// The members of `table`, in every dialect.

export { concat, pack, unpack } from "./conversions.ts";
export { create } from "./create.ts";
export { insert, move, remove } from "./editing.ts";
export { foreach, foreachi, getn, maxn, setn } from "./legacy.ts";
export { sort } from "./sort.ts";
