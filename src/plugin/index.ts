// One plugin for every bundler. Each has an entry of its own in entries/.

import { createUnplugin } from "unplugin";
import { esbuildPlugin } from "./esbuild-hooks.ts";
import { checkOptions, type PluginOptions } from "./options.ts";
import { rollupFamilyPlugin } from "./rollup-family.ts";
import { vitePlugin } from "./vite/index.ts";
import { webpackFamilyPlugin } from "./webpack-family.ts";

const hooksByBundler: Record<string, typeof rollupFamilyPlugin> = {
  esbuild: esbuildPlugin,
  vite: vitePlugin,
  webpack: webpackFamilyPlugin,
  rspack: webpackFamilyPlugin,
};

export const plugin = createUnplugin<PluginOptions | undefined, false>((options = {}, { framework }) => {
  const hooks = hooksByBundler[framework] ?? rollupFamilyPlugin;
  return { name: "moonlift", ...hooks(checkOptions(options)) };
});
