// The loader that the plugin for webpack and Rspack gives to every Lua file.

import { readFileSync } from "node:fs";
import type { LoaderContext } from "webpack";
import { constantsModule } from "../link/program/constants.ts";
import { compileId } from "./bundle.ts";
import type { PluginOptions } from "./options.ts";
import { type Problem, problemAsError } from "./problem.ts";
import { constantsFile, type Linked } from "./production/survey.ts";
import type { Project } from "./project.ts";

export interface LoaderOptions {
  project: Project;
  /** Set while a production build makes its modules for the second time. */
  linking: { linked?: Linked };
  platform: PluginOptions["platform"];
}

/** `hideStack` keeps the loader's frames out of the report. */
function errorOf(problem: Problem): Error {
  const { place } = problem;
  const loc = place && { start: { line: place.line, column: place.column - 1 } };
  return Object.assign(problemAsError(problem), { hideStack: true, loc });
}

/** A rule may have made the file an asset, as `new URL` and `with { type: "text" }` do, or given its query a loader. */
function isTaken(
  { _module, resourcePath, resourceQuery }: LoaderContext<LoaderOptions>,
  input: Buffer,
): boolean {
  if (_module && !_module.type.startsWith("javascript/")) return true;
  return resourceQuery !== "" && !input.equals(readFileSync(resourcePath));
}

export const raw = true;

export default function load(this: LoaderContext<LoaderOptions>, input: Buffer, map?: string): void {
  const { project, linking, platform: chosen } = this.getOptions();
  const { linked } = linking;
  // What it gives then depends on every other module.
  if (linked) this.cacheable(false);
  if (this.resourcePath === constantsFile && linked && !linked.sharesRuntime) {
    this.callback(null, constantsModule(linked.knowledge.uses));
    return;
  }
  if (this.resourcePath === constantsFile || isTaken(this, input)) {
    this.callback(null, input, map);
    return;
  }
  const platform = chosen ?? (this._compiler?.options.externalsPresets.node ? "node" : "browser");
  const id = this.resourcePath + this.resourceQuery;
  const { compiled, errors, warnings, missingFiles } = compileId(project, id, platform, linked);
  for (const path of missingFiles) this.addMissingDependency(path);
  for (const warning of warnings) this.emitWarning(errorOf(warning));
  if (compiled) this.callback(null, compiled.code, compiled.map as never);
  else this.callback(errorOf(errors[0]));
}
