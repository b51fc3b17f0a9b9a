// Finds the library of a C module that is installed, so that a build can say why it cannot have that module.

import { existsSync } from "node:fs";
import { multiarch } from "../../runtime/host/node-posix.ts";
import { installedCPath } from "../../runtime/lib/package/paths.ts";

/** `luaFiles` are the paths at which the module was sought as Lua. */
export function findCLibrary(name: string, edition: number, luaFiles: string[]): string | undefined {
  const variable = process.env[`LUA_CPATH_${edition}`.replace(".", "_")] ?? process.env.LUA_CPATH ?? "";
  const templates = [...variable.split(";"), ...installedCPath(edition, multiarch())];
  // `a.b` may be inside the library for `a`, and a module that is partly Lua keeps its C in `core`.
  const stem = name.replaceAll(".", "/");
  const stems = [stem, name.split(".")[0], `${stem}/core`];
  const installed = templates
    .filter((template) => template.includes("?"))
    .flatMap((template) => stems.map((each) => template.replaceAll("?", () => each)));
  const nearby = luaFiles
    .filter((file) => file.endsWith(".lua"))
    .flatMap((file) => ["so", "dll"].map((extension) => file.replace(/lua$/, extension)));
  return [...nearby, ...installed].find(existsSync);
}
