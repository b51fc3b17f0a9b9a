// Options for the tools that have no configuration of their own: the field `moonlift` of a package.json.

import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isFile } from "../link/resolver.ts";
import { checkOptions, type PluginOptions } from "./options.ts";

/** The nearest folder, from `folder` upwards, that holds a file at `path`. */
export function folderHolding(path: string, folder: string): string | undefined {
  if (isFile(join(folder, path))) return folder;
  return dirname(folder) === folder ? undefined : folderHolding(path, dirname(folder));
}

export function packageFolderOf(file: string): string | undefined {
  return folderHolding("package.json", dirname(resolve(file)));
}

export function readManifest(folder: string): Record<string, object | undefined> {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8").replace(/^\ufeff/, ""));
}

export function manifestOptions(folder: string | undefined): PluginOptions {
  return checkOptions((folder && readManifest(folder).moonlift) || {});
}
