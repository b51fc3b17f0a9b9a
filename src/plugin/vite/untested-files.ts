// Lets Vitest's coverage count a Lua file that no test imports. It asks for such a file by its plain ID, which would
// give the facade, in which there is no Lua to count.

import { definitionQuery, fileOf, luaId } from "../bundle.ts";
import { contentTypeOf } from "../file-contents.ts";
import type { ModuleGraph } from "../rollup-family.ts";

const facadeQuery = "?facade";

export function mayBeUntested(id: string, graph: ModuleGraph | undefined): boolean {
  const isFacade =
    luaId.test(id) && !contentTypeOf(id) && !id.endsWith(definitionQuery) && !id.endsWith(facadeQuery);
  return isFacade && !graph?.getModuleById(id)?.importers.size;
}

/** An `import` of a computed name has no importer either, so the module still works, around code that never runs. */
export function asUntested<Loaded extends { code: string }>(id: string, definition: Loaded): Loaded {
  const facade = JSON.stringify(fileOf(id) + facadeQuery);
  const code = definition.code.replace(/^export \{\$definition as default\};$/m, "");
  return { ...definition, code: `${code}\nexport * from ${facade};\nexport { default } from ${facade};\n` };
}
