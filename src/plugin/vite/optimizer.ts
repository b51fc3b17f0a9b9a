// Keeps Lua out of the dependencies that Vite's dev server bundles ahead of time. It stays an import there, which
// the server compiles like any other, so that a dependency shares the page's runtime and globals.

import type { Plugin as EsbuildPlugin } from "esbuild";
import type { RolldownPlugin } from "unplugin";
import { luaId } from "../bundle.ts";
import { withForwardSlashes } from "../project.ts";
import { transformImporters } from "../rollup-family.ts";
import { compilerDependencies } from "../runtime-files.ts";

/** A browser has no `require`, so a CommonJS importer gets a module that imports the file for it. */
function reexport(id: string): string {
  const source = JSON.stringify(withForwardSlashes(id));
  return `export { default } from ${source};\nexport * from ${source};`;
}

const requiredPrefix = "\0moonlift:";

const rolldownPlugin: RolldownPlugin = {
  name: "moonlift:dependencies",
  transform: transformImporters as never,
  resolveId: {
    filter: { id: luaId },
    async handler(source, importer, { kind }) {
      const id = importer?.startsWith(requiredPrefix) ? source : (await this.resolve(source, importer))?.id;
      if (id === undefined || !luaId.test(id)) return null;
      return kind === "require-call" ? `${requiredPrefix}${id}.js` : { id, external: "absolute" };
    },
  },
  load: {
    filter: { id: new RegExp(`^${requiredPrefix}`) },
    handler: (id) => reexport(id.slice(requiredPrefix.length, -".js".length)),
  },
};

/** Before version 8, Vite's optimizer is esbuild. */
const esbuildPlugin: EsbuildPlugin = {
  name: "moonlift:dependencies",
  setup(build) {
    const namespace = "moonlift";
    build.onResolve(
      { filter: luaId },
      async ({ path, pluginData, namespace: from, importer, kind, resolveDir }) => {
        if (pluginData === namespace) return undefined;
        if (from === namespace) return { path, external: true };
        const found = await build.resolve(path, { importer, kind, resolveDir, pluginData: namespace });
        if (found.errors.length > 0) return undefined;
        const id = withForwardSlashes(found.path) + found.suffix;
        return kind === "require-call" ? { path: id, namespace } : { path: id, external: true };
      },
    );
    build.onLoad({ filter: /^/, namespace }, ({ path }) => ({ contents: reexport(path) }));
  },
};

export function optimizerOptions(meta: object) {
  return {
    // Bundled ahead of time, `import "moonlift"` would bring a second runtime. What it imports may be CommonJS.
    exclude: ["moonlift"],
    include: compilerDependencies.map((name) => `moonlift > ${name}`),
    ...("rolldownVersion" in meta
      ? { rolldownOptions: { plugins: [rolldownPlugin] } }
      : { esbuildOptions: { plugins: [esbuildPlugin] } }),
  };
}
