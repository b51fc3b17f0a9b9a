// Finds the installed packages whose JavaScript imports Lua. On the server Vite leaves a package to Node, which
// cannot load that, unless it is told the package's name beforehand.

import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { isFile } from "../../link/resolver.ts";
import { folderHolding, readManifest } from "../manifest-options.ts";

interface Installed {
  name: string;
  hasLua: boolean;
  /** Importing it, by its name alone, needs the compiler. */
  needsCompiler: boolean;
}

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    return entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`;
  });
}

/** A package that cannot be read is for Vite to report, if anything imports it. */
function manifestIn(folder: string): Record<string, object | undefined> {
  try {
    return readManifest(folder);
  } catch {
    return {};
  }
}

/** Many packages only read their Lua, to send it to Redis for example, and those must stay with Node. */
function importsAny(files: string[], names: string[]): boolean {
  const isWanted = (specifier: string) =>
    /\.lua(\?|$)/.test(specifier) || names.some((name) => `${specifier}/`.startsWith(`${name}/`));
  const specifiersIn = (file: string) =>
    [...readFileSync(file, "utf8").matchAll(/\b(?:from|import)[\s(]*["']([^"'\n]+)["']/g)].map(
      (match) => match[1],
    );
  return files.some((file) => /\.m?js$/.test(file) && isFile(file) && specifiersIn(file).some(isWanted));
}

const dependencyFields = ["dependencies", "peerDependencies", "optionalDependencies"];

export function packagesImportingLua(root: string): string[] {
  const visited = new Map<string, Installed>();

  function dependenciesOf(folder: string, fields: string[]): Installed[] {
    const manifest = manifestIn(folder);
    const names = fields.flatMap((field) => Object.keys(manifest[field] ?? {}));
    return names.flatMap((name) => {
      const holder = folderHolding(`node_modules/${name}/package.json`, folder);
      if (holder === undefined || name === "moonlift") return [];
      const home = realpathSync(join(holder, "node_modules", name));
      return visited.get(home) ?? visit(name, home);
    });
  }

  function visit(name: string, folder: string): Installed {
    const files = filesIn(folder);
    const installed = { name, hasLua: files.some((file) => file.endsWith(".lua")), needsCompiler: false };
    visited.set(folder, installed);
    const others = dependenciesOf(folder, dependencyFields);
    if (installed.hasLua || others.some((other) => other.hasLua || other.needsCompiler)) {
      const { main, exports } = manifestIn(folder);
      const names = others.filter((other) => other.needsCompiler).map((other) => other.name);
      installed.needsCompiler = JSON.stringify([main, exports]).includes('.lua"') || importsAny(files, names);
    }
    return installed;
  }

  const project = folderHolding("package.json", root);
  if (project) dependenciesOf(project, [...dependencyFields, "devDependencies"]);
  return [...visited.values()].filter(({ needsCompiler }) => needsCompiler).map(({ name }) => name);
}
