// The members of `string`, in every dialect.

export { byte, char, len, lower, rep, reverse, sub, upper } from "./basics.ts";
export { dump } from "./dump.ts";
export { format } from "./format/format.ts";
export { pack, packsize, unpack } from "./pack/pack.ts";
export { find, gmatch, gmatch as gfind, match } from "./search.ts";
export { gsub } from "./substitute.ts";
