// The `package.json` of a built package.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Metadata } from "./metadata.ts";

interface ManifestParts {
  metadata: Metadata;
  /** For each subpath, the name of its files without their endings. */
  exports: Map<string, string>;
  /** The file of each command. */
  commands: Map<string, string>;
  imports: object | undefined;
  /** Each package that is imported, with a folder from which it is. */
  dependencies: Map<string, string>;
  files: string[];
}

/** The range that the author's own project asks for. */
function rangeOf(name: string, start: string): string {
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    try {
      const { dependencies, devDependencies } = JSON.parse(
        readFileSync(join(folder, "package.json"), "utf8"),
      );
      const range = { ...devDependencies, ...dependencies }[name];
      if (typeof range === "string") return range;
    } catch {
      // Most folders have no package.json.
    }
  }
  return "*";
}

function conditions(stem: string) {
  return {
    require: { types: `./${stem}.d.cts`, default: `./${stem}.cjs` },
    default: { types: `./${stem}.d.ts`, default: `./${stem}.js` },
  };
}

function unlessEmpty<Value>(entries: [string, Value][]): Record<string, Value> | undefined {
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

export function manifestOf({
  metadata,
  exports,
  commands,
  imports,
  dependencies,
  files,
}: ManifestParts): string {
  const main = exports.get(".");
  const subpaths = [...exports].filter(([subpath]) => subpath !== ".");
  const olderTypes = unlessEmpty(subpaths.map(([subpath, stem]) => [subpath.slice(2), [`./${stem}.d.cts`]]));
  const declared = { ...Object(metadata.peerDependencies), ...Object(metadata.optionalDependencies) };
  const needed = [...dependencies].filter(([used]) => !Object.hasOwn(declared, used)).sort();
  const manifest = {
    ...metadata,
    type: "module",
    // `require` can load an ES module from these versions on.
    engines: { node: "^20.19 || >=22.12", ...Object(metadata.engines) },
    // Importing a module runs its chunk.
    sideEffects: true,
    bin: unlessEmpty([...commands]),
    main: main && `./${main}.cjs`,
    types: main && `./${main}.d.cts`,
    typesVersions: olderTypes && { "*": olderTypes },
    exports: {
      ...Object.fromEntries([...exports].map(([subpath, stem]) => [subpath, conditions(stem)])),
      "./package.json": "./package.json",
    },
    imports,
    files,
    dependencies: unlessEmpty(needed.map(([used, folder]) => [used, rangeOf(used, folder)])),
  };
  return `${JSON.stringify(manifest, undefined, 2)}\n`;
}
