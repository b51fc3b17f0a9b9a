// Finds the files that declare a program's types without being part of it, as LuaLS does in its workspace.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { analyseModule } from "../../compile.ts";
import type { ModuleFacts } from "../../link/module-facts.ts";

/** A lone file may lie in a folder that holds all kinds of things. */
const mostEntries = 5000;
const skipped = /^(\.|node_modules$|lua_modules$)/;

/** What cannot be read declares nothing. */
function orNone<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** The nearest first. */
function luaFilesNear(root: string): string[] {
  const files: string[] = [];
  const folders = [root];
  let count = 0;
  for (const folder of folders) {
    const entries = orNone(() => readdirSync(folder, { withFileTypes: true }));
    for (const entry of entries.sort((left, right) => (left.name < right.name ? -1 : 1))) {
      if (++count > mostEntries) return files;
      if (skipped.test(entry.name)) continue;
      if (entry.isDirectory()) folders.push(join(folder, entry.name));
      else if (entry.isFile() && entry.name.endsWith(".lua")) files.push(join(folder, entry.name));
    }
  }
  return files;
}

function declaredIn(source: string): string[] {
  const declaration = /@(?:class|alias|enum) *(?:\([\w, ]*\))? *([\w.*-]+)/g;
  return [...source.matchAll(declaration)].map(([, name]) => name);
}

function wordsInComments({ facts }: ModuleFacts): string[] {
  const { comments } = facts.chunk;
  const hasTags = comments.some(({ text, long }) => (long ? /^[\s-]*@/m : /^-\s*@/).test(text));
  return hasTags ? comments.flatMap(({ text }) => text.match(/\w[\w.*-]*/g) ?? []) : [];
}

/**
 * The files under `root` that declare a name which the modules use and lack. A `---@meta` file also adds to the
 * classes that they have. `note` is told of each.
 */
export function neighboursOf(
  modules: ModuleFacts[],
  root: string,
  note?: (file: string) => void,
): ModuleFacts[] {
  const used = new Set(modules.flatMap(wordsInComments));
  if (used.size === 0) return [];
  const sources = new Set(modules.map(({ facts }) => facts.chunk.source));
  const known = new Set([...sources].flatMap(declaredIn));
  const candidates = luaFilesNear(root)
    .flatMap((file) => orNone(() => [{ file, source: readFileSync(file, "latin1") }]))
    .map(({ file, source }) => ({
      file,
      source,
      names: declaredIn(source),
      isMeta: /^--- *@meta\b/m.test(source),
    }));
  const found: ModuleFacts[] = [];
  const isWanted = ({ source, names, isMeta }: (typeof candidates)[number]) =>
    !sources.has(source) && names.some((name) => used.has(name) && (isMeta || !known.has(name)));
  for (let next = candidates.find(isWanted); next; next = candidates.find(isWanted)) {
    const { file, source, names } = next;
    sources.add(source);
    note?.(file);
    const lua = modules[0].facts.dialect.version;
    for (const module of orNone(() => [analyseModule(Buffer.from(source, "latin1"), { lua })])) {
      found.push(module);
      for (const name of names) known.add(name);
      for (const word of wordsInComments(module)) used.add(word);
    }
  }
  return found;
}
