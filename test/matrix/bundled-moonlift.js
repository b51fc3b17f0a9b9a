// A project in which `moonlift` is this checkout as one file. Node spends more time on loading hundreds of small
// modules than on running a fixture, and the matrix starts it a thousand times.

import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { folderWith } from "../support/moonlift.js";
import { checkout } from "../support/packages.js";

const load = createRequire(import.meta.url);
const libraries = join(checkout, "runtime/lib");
const having = (file) => readdirSync(libraries).filter((name) => existsSync(join(libraries, name, file)));

const subpaths = [
  ...["", "/node", "/runtime", "/runtime/host", "/runtime/everything", "/runtime/debugging"],
  ...having("members.ts").map((name) => `/runtime/lib/${name}`),
  ...having("index.ts").map((name) => `/runtime/open/${name}`),
];

export async function projectWithBundledMoonlift() {
  const files = {};
  const exports = {};
  const everything = subpaths.map((subpath, index) => {
    const names = Object.keys(load(`moonlift${subpath}`));
    const [inward, outward] = [
      (name) => `${name} as ${name}$${index}`,
      (name) => `${name}$${index} as ${name}`,
    ];
    exports[`.${subpath}`] = `./${index}.js`;
    files[`node_modules/moonlift/${index}.js`] = `export { ${names.map(outward)} } from "./everything.js";`;
    return `export { ${names.map(inward)} } from "moonlift${subpath}";`;
  });
  const { outputFiles } = await build({
    stdin: { contents: everything.join("\n"), resolveDir: checkout },
    bundle: true,
    platform: "node",
    format: "esm",
    write: false,
  });
  return folderWith({
    ...files,
    "node_modules/moonlift/everything.js": outputFiles[0].text,
    "node_modules/moonlift/package.json": JSON.stringify({ type: "module", exports }),
  });
}
