// What a rockspec says about a rock.

import { basename, dirname } from "node:path";
import { CommandError } from "../../files.ts";
import { printable } from "../../syntax/frame.ts";
import { type Inputs, shown } from "../inputs.ts";
import { type Contents, contentsOf, layersOf } from "./contents.ts";
import { field, readDataFile, textOf, textsOf } from "./data-file.ts";
import { type Dependency, parseDependency } from "./version.ts";

export interface Rockspec extends Contents {
  path: string;
  /** The folder that its paths start from. */
  folder: string;
  name?: string;
  version?: string;
  description?: string;
  license?: string;
  homepage?: string;
  issues?: string;
  /** Where the source is fetched from. */
  source?: string;
  labels: string[];
  dependencies: Dependency[];
}

/** Where a project may keep its rockspecs, other than at its root. */
export const rockspecFolders = ["rockspec", "rockspecs"];

function dependenciesOf(table: unknown, path: string): Dependency[] {
  return [...new Set(layersOf(table).flatMap(textsOf))].map((line) => {
    const dependency = parseDependency(line);
    if (dependency) return dependency;
    throw new CommandError(`cannot read ${shown(path)}: '${printable(line)}' is not a dependency`);
  });
}

export function readRockspec(path: string, inputs: Inputs): Rockspec {
  const folder = rockspecFolders.includes(basename(dirname(path))) ? dirname(dirname(path)) : dirname(path);
  const globals = readDataFile(path, inputs);
  const described = (key: string) => field(globals, "description", key);
  return {
    path,
    folder,
    name: textOf(field(globals, "package")),
    version: textOf(field(globals, "version")),
    description: textOf(described("summary")) ?? textOf(described("detailed")),
    license: textOf(described("license")),
    homepage: textOf(described("homepage")),
    issues: textOf(described("issues_url")),
    source: textOf(field(globals, "source", "url")),
    labels: textsOf(described("labels")),
    dependencies: dependenciesOf(field(globals, "dependencies"), path),
    ...contentsOf(globals, folder, inputs),
  };
}

/** `lua-shop` and `shop.lua` are both likely to hold `shop`. */
export function likelyNames(name: string): string[] {
  const bare = name.replace(/^lua[-_.]|[-_.]lua$/gi, "");
  return [name, bare, bare.replaceAll("-", "_"), bare.toLowerCase()];
}
