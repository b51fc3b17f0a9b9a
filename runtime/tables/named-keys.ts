// What compiled code calls for a key that is written as a name.

export { inherit, isPlain, storeField } from "./indexing.ts";
