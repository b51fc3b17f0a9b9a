// `moonlift/runtime`: what compiled modules import.

export * from "./helpers.ts";
export { importModule, members } from "./modules.ts";
export { namespaceModule, replacementModule } from "./modules-foreign.ts";
