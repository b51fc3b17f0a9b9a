// Sizes past which V8 becomes very slow, or ends the process. Other engines lose nothing by keeping to them.

/** It hashes a longer string by its length alone. */
export const longestHashed = 16383;

/** It ends the process if an array's store would pass 2^27 items, and it grows a store by half. */
export const lastGrowth = 86_900 * 1024;
export const longestArray = 130_000 * 1024;
