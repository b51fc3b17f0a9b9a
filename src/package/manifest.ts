// The `package.json` of a built package.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { OutputFile } from "./output.ts";
import type { Rockspec } from "./rockspec.ts";

interface ManifestParts {
  name: string;
  version: string | undefined;
  rockspec: Rockspec | undefined;
  /** For each subpath, the name of its files without their endings. */
  exports: Map<string, string>;
  command: string | undefined;
  /** Each package that is imported, with a folder from which it is. */
  dependencies: Map<string, string>;
  files: string[];
  licenseFile: OutputFile | undefined;
}

export function isPackageName(name: string): boolean {
  return name.length <= 214 && /^(@[a-z0-9][a-z0-9._-]*\/)?[a-z0-9][a-z0-9._-]*$/.test(name);
}

export function isVersion(version: string): boolean {
  return /^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}(-[\da-z-]+(\.[\da-z-]+)*)?(\+[\da-z.-]+)?$/i.test(version);
}

/** The nearest name that npm accepts. */
export function toPackageName(name: string): string {
  const words = name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z0-9._-]+/g, "-");
  return words.slice(0, 214).replace(/^[._-]+|[.-]+$/g, "") || "lua-package";
}

/** `2.5-2` is `2.5.0`, without the rockspec's own revision. `scm-1` is `0.0.0-scm`. */
function toVersion(version = ""): string {
  const [, numbers, rest] = /^v?((?:\d{1,15}\.?){0,3})(.*?)(?:-\d+)?$/s.exec(version) as RegExpExecArray;
  const [major = 0, minor = 0, patch = 0] = numbers.split(".").map(Number);
  const tag = (rest.match(/[a-z\d]+/gi) ?? []).map((part) => part.replace(/^0+(?=\d)/, "")).join(".");
  return `${major}.${minor}.${patch}${tag && `-${tag}`}`;
}

/** Rockspecs say `MIT/X11` or `MIT <http://…>` where npm wants an SPDX name. */
function toLicense(license: string | undefined): string | undefined {
  return license
    ?.replace(/ ?[<(]https?:.*| licen[sc]e$/i, "")
    .replace(/^(MIT\/X11|X11\/MIT|MIT\/X)$/i, "MIT")
    .replace(/^Apache[ -]?(License,? )?(Version |v)?2(\.0)?$/i, "Apache-2.0");
}

function licenseIn({ name, content }: OutputFile): string {
  const isMit = /\bMIT License\b|hereby\s+granted,\s+free\s+of\s+charge.*\bsublicense,/is.test(
    String(content),
  );
  return isMit ? "MIT" : `SEE LICENSE IN ${name}`;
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
  name,
  version,
  rockspec,
  exports,
  command,
  dependencies,
  files,
  licenseFile,
}: ManifestParts): string {
  const main = exports.get(".");
  const subpaths = [...exports].filter(([subpath]) => subpath !== ".");
  const olderTypes = unlessEmpty(subpaths.map(([subpath, stem]) => [subpath.slice(2), [`./${stem}.d.cts`]]));
  const manifest = {
    name,
    version: version ?? toVersion(rockspec?.version),
    description: rockspec?.description,
    license: toLicense(rockspec?.license) ?? (licenseFile && licenseIn(licenseFile)),
    homepage: rockspec?.homepage,
    type: "module",
    // `require` can load an ES module from these versions on.
    engines: { node: "^20.19 || >=22.12" },
    // Importing a module runs its chunk.
    sideEffects: true,
    bin: command && { [name.replace(/^@.*\//, "")]: command },
    main: main && `./${main}.cjs`,
    types: main && `./${main}.d.cts`,
    typesVersions: olderTypes && { "*": olderTypes },
    exports: {
      ...Object.fromEntries([...exports].map(([subpath, stem]) => [subpath, conditions(stem)])),
      "./package.json": "./package.json",
    },
    files,
    dependencies: unlessEmpty(
      [...dependencies].sort().map(([used, folder]) => [used, rangeOf(used, folder)]),
    ),
  };
  return `${JSON.stringify(manifest, undefined, 2)}\n`;
}
