// `moonlift/runtime`: what compiled modules import.

export * from "./helpers.ts";
export { importModule, members } from "./modules.ts";
export { namespaceModule, offerJs, replacementModule } from "./modules-foreign.ts";
export { requires } from "./modules-required.ts";
export { guardStrings } from "./modules-strings.ts";
export { readStacks } from "./reflection/levels.ts";
export { stringOperators } from "./string-arithmetic.ts";
