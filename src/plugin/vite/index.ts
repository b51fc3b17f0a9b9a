// The plugin for Vite, which also has to reach its workers, its dependency optimizer and its server side.

import { resolve } from "node:path";
import type { UnpluginOptions, VitePlugin } from "unplugin";
import { definitionQuery, fileOf } from "../bundle.ts";
import type { PluginOptions } from "../options.ts";
import { loadedIds, productionHooks } from "../production/rollup.ts";
import { Project } from "../project.ts";
import {
  alsoIgnoringMoonlift,
  type Context,
  loadModule,
  outputOptions,
  transformImporters,
  virtualId,
} from "../rollup-family.ts";
import { packagesImportingLua } from "./dependencies.ts";
import { hotUpdate, withHotReplacement } from "./hot-update.ts";
import { optimizerOptions } from "./optimizer.ts";
import { asUntested, mayBeUntested } from "./untested-files.ts";

const vitesOwnQuery = /[?&](raw|url|worker|sharedworker)(&|$)/;

function hooksOf(options: PluginOptions): Omit<VitePlugin, "name"> {
  let project: Project;
  let root = process.cwd();
  let isVitest = false;

  const production = productionHooks(options, () => project);

  async function load(this: Context, id: string) {
    if (virtualId.test(id) || vitesOwnQuery.test(id)) return null;
    const isServer = this.environment?.config.consumer === "server";
    const platform = options.platform ?? (isServer ? "node" : "browser");
    if (isVitest && mayBeUntested(id, this.environment?.moduleGraph)) {
      const definition = await loadModule(this, fileOf(id) + definitionQuery, project, platform, production);
      return definition && asUntested(id, definition);
    }
    const loaded = await loadModule(this, id, project, platform, production);
    return loaded && this.environment?.mode === "dev" ? withHotReplacement(id, loaded) : loaded;
  }

  return {
    ...(production.hooks as object),
    load: { filter: { id: loadedIds }, handler: load as never },
    transform: transformImporters as never,
    outputOptions,
    hotUpdate,
    config({ server, root: folder = "." }) {
      root = resolve(folder);
      return {
        server: { sourcemapIgnoreList: alsoIgnoringMoonlift(server?.sourcemapIgnoreList) },
        // A build bundles each worker apart, with none of the page's plugins.
        worker: { plugins: () => [{ name: "moonlift", ...hooksOf(options) }] },
      };
    },
    configEnvironment(name, { consumer = name === "client" ? "client" : "server" }, { mode }) {
      const optimizeDeps = optimizerOptions(this.meta);
      if (consumer === "client") return { optimizeDeps };
      // Compiled Lua imports the runtime by its path, which Vite runs itself. Node would load a second copy for
      // `import "moonlift"`. Vitest leaves both to Node.
      const noExternal = [...packagesImportingLua(root), ...(mode === "test" ? [] : ["moonlift"])];
      return { optimizeDeps, resolve: { noExternal } };
    },
    configureServer({ middlewares }) {
      // Vite compiles a file of a type that it does not know only if the URL says that it is imported.
      middlewares.use((request, _response, next) => {
        request.url &&= request.url.replace(/\.lua\?worker_file&/, ".lua?import&worker_file&");
        next();
      });
    },
    configResolved({ root, command, plugins }) {
      isVitest = plugins.some(({ name }) => name.startsWith("vitest"));
      project = new Project(root, { ...options, debug: options.debug ?? command === "serve" });
    },
  };
}

export function vitePlugin(options: PluginOptions): Omit<UnpluginOptions, "name"> {
  return { vite: hooksOf(options) };
}
