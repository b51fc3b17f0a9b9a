// Gives esbuild the files of Moonlift itself, under names that are the same on every machine.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { type Plugin, transform } from "esbuild";
import { type Uses, withConstants } from "../link/program/constants.ts";

const ownFile = fileURLToPath(import.meta.url);
const root = join(ownFile, "../../..");
const extension = extname(ownFile);

/** As in Moonlift's `exports`, but for the host, and for the two modules that only packages use. */
const subpaths: [RegExp, string][] = [
  [/^$/, "runtime/index"],
  [/^\/host$/, "runtime/host/any-modules"],
  [/^\/lib\/(\w+)$/, "runtime/lib/$1/members"],
  [/^\/open\/(\w+)$/, "runtime/lib/$1/index"],
  [/^\/everything$/, "src/link/everything"],
  [/^\/interop$/, "runtime/interop/index"],
  [/^\/command$/, "runtime/host/node-command"],
];

export const runtimeNamespace = "moonlift";

function resolved(file: string) {
  const inPackage = file.split(`${sep}node_modules${sep}`).at(-1) as string;
  const inOwn = relative(root, file);
  const name = /^(runtime|src)\b/.test(inOwn) ? inOwn : inPackage;
  return {
    path: name.split(sep).join("/"),
    namespace: runtimeNamespace,
    sideEffects: false,
    pluginData: file,
  };
}

/**
 * A browser has no `node:` modules, so each is asked for at run time, and only the names in use remain. An edge
 * runtime, which has no `versions`, would throw if asked.
 */
function builtinStandIn(specifier: string): string {
  const names = Object.keys(createRequire(ownFile)(specifier)).filter((name) => /^[a-z]\w*$/i.test(name));
  const exports = names.sort().map((name) => `export const ${name} = /* @__PURE__ */ member("${name}");`);
  const member = `const member = (name) => globalThis.process?.versions?.node && process.getBuiltinModule?.("${specifier}")?.[name];`;
  return [member, ...exports].join("\n");
}

/** In a checkout the files are TypeScript. */
async function readCode(file: string): Promise<string> {
  const text = readFileSync(file, "utf8");
  return file.endsWith(".ts") ? (await transform(text, { loader: "ts", charset: "utf8" })).code : text;
}

export const runtimeFiles = (uses: Uses): Plugin => ({
  name: "runtime-files",
  setup(bundler) {
    const namespace = runtimeNamespace;
    bundler.onResolve({ filter: /^moonlift\/runtime/ }, ({ path }) => {
      const subpath = path.slice("moonlift/runtime".length);
      const route = subpaths.find(([pattern]) => pattern.test(subpath));
      return route && resolved(join(root, subpath.replace(...route) + extension));
    });
    bundler.onResolve({ filter: /./, namespace }, async ({ path, pluginData }) => {
      if (path.startsWith("node:"))
        return { path: `builtin/${path.slice(5)}`, namespace, sideEffects: false };
      const resolveDir = dirname(pluginData);
      if (path.startsWith(".") && extname(path)) return resolved(join(resolveDir, path));
      const found = await bundler.resolve(path, {
        resolveDir,
        kind: "import-statement",
        namespace: "dependency",
      });
      return found.errors.length > 0 ? { errors: found.errors } : resolved(found.path);
    });
    bundler.onLoad({ filter: /./, namespace }, async ({ path, pluginData }) => {
      if (pluginData === undefined) return { contents: builtinStandIn(path.replace("builtin/", "node:")) };
      return { contents: await withConstants(await readCode(pluginData), uses), pluginData };
    });
  },
});
