// The plugin for webpack, and for Rspack, which has its interface.

import { resolve } from "node:path";
import type { UnpluginOptions, WebpackCompiler } from "unplugin";
import { compileId, luaId } from "./bundle.ts";
import type { PluginOptions } from "./options.ts";
import { type Problem, problemAsError } from "./problem.ts";
import { Project } from "./project.ts";
import { withIgnoreList } from "./runtime-files.ts";

/** `hideStack` keeps the loader's frames out of the report. */
function errorOf(problem: Problem): Error {
  const { place } = problem;
  const loc = place && { start: { line: place.line, column: place.column - 1 } };
  return Object.assign(problemAsError(problem), { hideStack: true, loc });
}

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

export function webpackFamilyPlugin(options: PluginOptions): Omit<UnpluginOptions, "name"> {
  let project: Project;

  function configure(compiler: WebpackCompiler) {
    const isServed = Boolean(process.env.WEBPACK_SERVE);
    project = new Project(compiler.context, { ...options, debug: options.debug ?? isServed });
    listRuntimeAsIgnored(compiler);
  }

  return {
    webpack: configure,
    rspack: configure as never,
    load: {
      filter: { id: luaId },
      handler(id) {
        const native = this.getNativeBuildContext?.();
        if (native?.framework !== "webpack" && native?.framework !== "rspack") return null;
        if (!luaId.test(id)) return null;
        const isForNode = native.compiler.options.externalsPresets.node;
        const platform = options.platform ?? (isForNode ? "node" : "browser");
        const { compiled, errors, warnings, missingFiles } = compileId(project, id, platform);
        for (const path of missingFiles) native.loaderContext?.addMissingDependency(path);
        for (const warning of warnings) native.loaderContext?.emitWarning(errorOf(warning));
        if (compiled) return compiled;
        throw errorOf(errors[0]);
      },
    },
  };
}
