// Where the runtime's files are. Compiled code imports them by path, so that every Lua file in a bundle shares
// the runtime that came with the compiler, whatever folder it lies in.

import { readFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { PluginOptions } from "./options.ts";

type Target = string | Record<string, string>;

/** This module runs from `dist/src/plugin/`. */
const packageFolder = fileURLToPath(new URL("../../../", import.meta.url));
const { exports: targets, version } = JSON.parse(
  readFileSync(join(packageFolder, "package.json"), "utf8"),
) as {
  exports: Record<string, Target>;
  version: string;
};

export const moonliftVersion = version;

/** The packages that the compiler and `check` import, and that a page therefore needs for `load`. */
export const compilerDependencies = ["astring", "leven", "source-map"];

export function distributedFile(path: string): string {
  return join(packageFolder, "dist", path);
}

/** The file that a specifier such as `moonlift/runtime/lib/string` stands for. */
export function runtimeFile(specifier: string, platform: PluginOptions["platform"] = "browser"): string {
  const entry = specifier.replace("moonlift", ".");
  const nameStart = entry.lastIndexOf("/") + 1;
  const target = targets[entry] ?? targets[`${entry.slice(0, nameStart)}*`];
  const path = typeof target === "string" ? target : (target[platform] ?? target.default);
  return join(packageFolder, path.replace("*", entry.slice(nameStart)));
}

/** Whether a path is part of Moonlift, which a debugger should step through without stopping. */
export function isMoonliftFile(path: string): boolean {
  return resolve(path).startsWith(join(packageFolder, "dist") + sep);
}

/** Adds Moonlift's files to the ignore list of a bundle's map, whose sources `locate` turns into paths. */
export function withIgnoreList(json: string, locate: (source: string) => string): string {
  const map: { sources?: (string | null)[]; ignoreList?: number[] } = JSON.parse(json);
  const ours = (map.sources ?? []).flatMap((source, index) =>
    source && isMoonliftFile(locate(source)) ? [index] : [],
  );
  if (ours.length === 0) return json;
  const ignoreList = [...new Set([...(map.ignoreList ?? []), ...ours])].sort((a, b) => a - b);
  return JSON.stringify({ ...map, ignoreList });
}
