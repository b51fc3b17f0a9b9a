// One plugin for every bundler. Each has an entry of its own in entries/.

import { createUnplugin } from "unplugin";
import { esbuildPlugin } from "./esbuild-hooks.ts";
import { checkOptions, type PluginOptions } from "./options.ts";
import { rollupFamilyPlugin } from "./rollup-family.ts";
import { webpackFamilyPlugin } from "./webpack-family.ts";

export const plugin = createUnplugin<PluginOptions | undefined, false>((options = {}, { framework }) => {
  const isWebpackLike = framework === "webpack" || framework === "rspack";
  const hooks =
    framework === "esbuild" ? esbuildPlugin : isWebpackLike ? webpackFamilyPlugin : rollupFamilyPlugin;
  return { name: "moonlift", ...hooks(checkOptions(options)) };
});
