// What a table remembers of its past. The sum of its notes is one small integer, which needs no hash part.

/** Set if a key that `next` cannot find may have been there once. */
export const hasRemovals = 1;
/** Set once the collector knows it for a weak table. */
export const isWatched = 2;
/** Added each time that its properties are listed and are many, and in a dictionary for the first uses of names. */
export const listing = 4;
/** Added for each property that a computed key makes, and in a dictionary for each that a name makes. */
export const addedField = 64;
/** Multiplies the path of the computed keys: see engine/hidden-classes.ts. */
export const path = 0x40000;
