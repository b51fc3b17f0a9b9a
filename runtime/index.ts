// `moonlift/runtime`: what compiled modules import.

export * from "./helpers.ts";
export { registerChunk } from "./sites.ts";
