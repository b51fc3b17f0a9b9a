// Looking for modules in files.

import type { Site } from "../../calls/sites.ts";
import { isGranted } from "../../engine/permissions.ts";
import { fail } from "../../errors/errors.ts";
import { systemOf } from "../../host/no-system.ts";
import { attempt, SystemFailure } from "../../host/system-failure.ts";
import { toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { loadFile } from "../base/chunks.ts";
import { directorySeparator } from "./paths.ts";
import { packageField, reportLine } from "./require.ts";

const noNativeCode =
  "it is a C module, which Moonlift cannot load: put a Lua module of that name on the path, or build with --alias";

type Search = { file: string; report?: undefined } | { file?: undefined; report: string };

function isReadable(file: string): boolean {
  if (uses.limits) current.state.budget?.check();
  if (!isGranted({ name: "read", path: file })) return false;
  return !(attempt(() => systemOf(current.state.host).open(file, "r").close()) instanceof SystemFailure);
}

function search(name: string, path: string, from = ".", to = directorySeparator(current.state)): Search {
  if (uses.limits)
    current.state.budget?.allocate(path.split(/[;?]/).length * (64 + name.length * (to.length || 1)));
  const stem = from === "" ? name : name.split(from).join(to);
  const templates = path.split(";").filter((template) => template !== "" || current.state.edition >= 5.4);
  const files = templates.map((template) => template.split("?").join(stem));
  const file = files.find(isReadable);
  if (file !== undefined) return { file };
  return {
    report: files.length === 0 ? "" : reportLine(files.map((tried) => `no file '${tried}'`).join("\n\t")),
  };
}

function searchField(site: Site, name: string, field: string): Search {
  return search(name, toText(packageField(field)) ?? fail(site, `'package.${field}' must be a string`));
}

function failToLoad(site: Site, name: string, file: string, reason: string): never {
  return fail(site, `error loading module '${name}' from file '${file}':\n\t${reason}`);
}

export function searchpath(_site: Site): Results {
  const args = new Arguments("package.searchpath", arguments);
  const separator = directorySeparator(current.state);
  const { file, report } = search(
    args.string(1),
    args.string(2),
    args.string(3, "."),
    args.string(4, separator),
  );
  return file ?? [undefined, report];
}

export function loadlib(_site: Site): Results {
  const args = new Arguments("package.loadlib", arguments);
  args.string(1);
  args.string(2);
  return [undefined, noNativeCode, "absent"];
}

export function searchLuaFile(site: Site): Results {
  const name = new Arguments("?", arguments).string(1);
  const { file, report } = searchField(site, name, "path");
  if (file === undefined) return report;
  const loaded = loadFile(file, current.state.globals);
  if (typeof loaded !== "function") failToLoad(site, name, file, loaded.message);
  return current.state.edition < 5.2 ? loaded : [loaded, file];
}

/** A C module cannot be loaded, but saying so is more helpful than not finding it. */
function refuseNative(site: Site, name: string, library: string): Results {
  if (current.state.cModules?.has(name)) return none;
  const { file, report } = searchField(site, library, "cpath");
  return file === undefined ? report : failToLoad(site, name, file, noNativeCode);
}

export function searchNativeFile(site: Site): Results {
  const name = new Arguments("?", arguments).string(1);
  return refuseNative(site, name, name);
}

/** `a.b.c` may be inside the library for `a`. */
export function searchNativeRoot(site: Site): Results {
  const name = new Arguments("?", arguments).string(1);
  return name.includes(".") ? refuseNative(site, name, name.split(".", 1)[0]) : none;
}
