// `moonlift/runtime`: what compiled modules import.

export { packedSites } from "./calls/packed-sites.ts";
export * from "./helpers.ts";
export { shareObjects } from "./interop/index.ts";
export { withShapes } from "./interop/shapes.ts";
export { namespaceModule, offerJs, replacementModule } from "./modules/foreign.ts";
export { importModule, members } from "./modules/linking.ts";
export { requires } from "./modules/required.ts";
export { guardStrings } from "./modules/strings.ts";
export { stringOperators } from "./operators/string-arithmetic.ts";
export { readStacks } from "./reflection/levels.ts";
