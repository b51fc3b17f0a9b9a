// The Lua files that a command's paths stand for.

import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { CommandError, withFile } from "../files.ts";

/** Links to folders are not followed, so that a loop of them cannot trap the search. */
function luaFilesIn(folder: string): string[] {
  return withFile("read", folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return luaFilesIn(path);
      return /\.lua$/i.test(entry.name) ? [path] : [];
    })
    .sort();
}

export function filesAt(path: string): string[] {
  if (!withFile("read", path, () => statSync(path)).isDirectory()) return [path];
  const files = luaFilesIn(path);
  if (files.length === 0) throw new CommandError(`no .lua files in ${path}`);
  return files;
}
