// Takes an edit to a Lua file through Vite's hot update.

import type { VitePlugin } from "unplugin";
import { definitionQuery, luaId } from "../bundle.ts";
import { withForwardSlashes } from "../project.ts";
import { distributedFile } from "../runtime-files.ts";

/** A definition that is imported again takes the place of its last version, in `package.loaded` too. */
export function withHotReplacement<Loaded extends { code: string }>(id: string, loaded: Loaded): Loaded {
  if (!id.endsWith(definitionQuery)) return loaded;
  const [source, key] = [withForwardSlashes(distributedFile("runtime/modules/hot.js")), id].map((text) =>
    JSON.stringify(text),
  );
  return {
    ...loaded,
    code: `${loaded.code}\nimport { supersede as $supersede } from ${source};\n$supersede(${key}, $definition);\n`,
  };
}

const isLuaModule = ({ id }: { id: string | null }) => id !== null && luaId.test(id);

/** Vite itself follows an edit to whatever accepts it, or reloads the page. These are the two cases that it misses. */
export const hotUpdate: VitePlugin["hotUpdate"] = function ({ type, file, modules }) {
  if (!file.endsWith(".lua")) return undefined;
  const { moduleGraph, hot } = this.environment;
  // A file that comes or goes can change what any `require` finds, and Vite knows no importers of one that never compiled.
  const stale =
    type === "update"
      ? modules.filter(({ isSelfAccepting }) => isSelfAccepting === undefined)
      : [...moduleGraph.idToModuleMap.values()].filter(isLuaModule);
  if (stale.length === 0) return undefined;
  for (const module of [...stale, ...modules]) moduleGraph.invalidateModule(module);
  hot.send({ type: "full-reload" });
  return [];
};
