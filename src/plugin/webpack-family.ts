// The plugin for webpack, and for Rspack, which has its interface.

import { hash } from "node:crypto";
import { resolve } from "node:path";
import type { UnpluginOptions, WebpackCompiler } from "unplugin";
import type { Compilation } from "webpack";
import type { PluginOptions } from "./options.ts";
import { constantsFile, describeBundle } from "./production/survey.ts";
import { linkCompilation, resourceOf } from "./production/webpack.ts";
import { Project } from "./project.ts";
import { distributedFile, moonliftVersion, withIgnoreList } from "./runtime-files.ts";
import type { LoaderOptions } from "./webpack-loader.ts";

function listRuntimeAsIgnored({ hooks, webpack, context }: WebpackCompiler): void {
  const locate = (source: string) => resolve(context, source.replace(/^webpack:\/\/(@[^/]*\/)?[^/]*\//, ""));
  hooks.thisCompilation.tap("moonlift", (compilation) => {
    const stage = webpack.Compilation.PROCESS_ASSETS_STAGE_DEV_TOOLING + 1;
    compilation.hooks.processAssets.tap({ name: "moonlift", stage }, (assets) => {
      for (const name of Object.keys(assets).filter((name) => /js\.map$/.test(name))) {
        const json = withIgnoreList(assets[name].source().toString(), locate);
        compilation.updateAsset(name, new webpack.sources.RawSource(json));
      }
    });
  });
}

/** Before the bundler has dropped what is unused, which it reports of no single module. */
function listSizes({ hooks, compiler }: Compilation): void {
  hooks.finishModules.tap("moonlift", (modules) => {
    console.log(
      describeBundle(
        compiler.context,
        [...modules].map((module) => [resourceOf(module), module.size()]),
      ),
    );
  });
}

/** A persistent cache looks only at files, and is dropped when its `version` changes. */
function addToCacheVersion({ options }: WebpackCompiler, settings: PluginOptions): void {
  const stamp = JSON.stringify([moonliftVersion, options.target, settings]);
  // Rspack 1 has its cache among the experiments.
  for (const owner of [options, options.experiments] as { cache?: { type?: string; version?: string } }[]) {
    const { cache } = owner;
    if (cache?.type !== "filesystem" && cache?.type !== "persistent") continue;
    owner.cache = { ...cache, version: `${cache.version ?? ""}|moonlift ${hash("sha256", stamp)}` };
  }
}

export function webpackFamilyPlugin(options: PluginOptions): Omit<UnpluginOptions, "name"> {
  function configure(compiler: WebpackCompiler) {
    const settings = { ...options, debug: options.debug ?? Boolean(process.env.WEBPACK_SERVE) };
    const linking: LoaderOptions["linking"] = {};
    const loaderOptions: LoaderOptions = {
      linking,
      project: new Project(compiler.context, settings),
      platform: options.platform,
    };
    // The rule sets no `type`, so that the bundler's own rules for assets still hold.
    compiler.options.module.rules.unshift({
      test: [/\.lua$/, constantsFile],
      use: [{ loader: distributedFile("src/plugin/webpack-loader.js"), options: loaderOptions }],
    });
    compiler.hooks.finishMake.tapPromise("moonlift", async (compilation) => {
      const isProduction = compiler.options.mode === "production" && !compiler.watchMode;
      if (!isProduction || compilation.compiler !== compiler || options.wholeProgram === false) return;
      await linkCompilation(compilation, loaderOptions.project, (linked) =>
        Object.assign(linking, { linked }),
      );
    });
    if (options.sizes) compiler.hooks.thisCompilation.tap("moonlift", listSizes);
    addToCacheVersion(compiler, settings);
    listRuntimeAsIgnored(compiler);
  }
  return { webpack: configure, rspack: configure as never };
}
