// Works out what to build from the file, folder or rockspec that the author names.

import { statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { CommandError, withFile } from "../files.ts";
import { moduleNameOf } from "../link/module-facts.ts";
import { isFile, luaFilesIn, rootsOf } from "../link/resolver.ts";
import { type Inputs, shown } from "./inputs.ts";
import { findRockspec, type Rockspec, readRockspec } from "./rockspec.ts";

export interface Entry {
  name: string;
  file: string;
}

export interface Project {
  /** Where the README and the licence are. */
  folder: string;
  /** What the file names in messages and source maps start from. */
  base: string;
  /** Where modules are looked for first. */
  roots: string[];
  /** Absent when a rockspec lists modules of which none leads the others. */
  main: Entry | undefined;
  /** Whether the package exports its other modules too, as subpaths. */
  exportsModules: boolean;
  rockspec: Rockspec | undefined;
}

const sourceFolders = [".", "src", "lua", "lib"];
/** As in `lua/shop/init.lua`. */
const farthestRockspec = 3;

function entryAt(file: string, rockspec?: Rockspec): Entry {
  const listed = [...(rockspec?.modules ?? [])].find(([, path]) => path === file)?.[0];
  const name = listed ?? moduleNameOf(relative(rootsOf(file).at(-1) as string, file));
  return { name: name.replace(/\.init$/, ""), file };
}

/** `lua-shop` and `shop.lua` are both likely to hold `shop`. */
function likelyNames(name: string): string[] {
  const bare = name.replace(/^lua[-_.]|[-_.]lua$/gi, "");
  return [name, bare, bare.replaceAll("-", "_"), bare.toLowerCase()];
}

function listedMain({ name = "", modules }: Rockspec): string | undefined {
  const names = [...modules.keys()];
  const likely = [...likelyNames(name), ...new Set(names.map((each) => each.split(".")[0]))];
  const leads = (main: string) => names.every((other) => other === main || other.startsWith(`${main}.`));
  const candidates = likely.filter((main, index) => index < likelyNames(name).length || leads(main));
  const found = candidates.flatMap((main) => [main, `${main}.init`]).find((main) => modules.has(main));
  return modules.get(found ?? (names.length === 1 ? names[0] : ""));
}

function conventionalMain(folder: string, packageName: string | undefined): string {
  const names = [...(packageName ? likelyNames(packageName) : []), ...likelyNames(basename(folder))];
  const files = ["init.lua", ...names.flatMap((name) => [`${name}.lua`, join(name, "init.lua")]), "main.lua"];
  const places = sourceFolders.map((source) => join(folder, source));
  const named = places.flatMap((place) => files.map((file) => join(place, file))).find(isFile);
  if (named) return named;
  for (const place of places) {
    const modules = luaFilesIn(place).filter((file) => !moduleNameOf(file).includes("."));
    if (modules.length === 1) return join(place, modules[0]);
  }
  throw new CommandError(
    `cannot tell which file in ${shown(folder)} is the entry: name it, or add an init.lua`,
  );
}

/** A rockspec further up, or one that lists its modules, counts only if it lists this file. */
function rockspecFor(file: string, inputs: Inputs): Rockspec | undefined {
  for (let folder = dirname(file), level = 0; level < farthestRockspec; folder = dirname(folder), level++) {
    const path = findRockspec(folder);
    if (path === undefined) continue;
    const rockspec = readRockspec(path, inputs);
    const listed = [...rockspec.modules.values(), ...rockspec.commands];
    const isBeside =
      rootsOf(file).includes(folder) || sourceFolders.includes(relative(folder, dirname(file)));
    return listed.includes(file) || (listed.length === 0 && isBeside) ? rockspec : undefined;
  }
  return undefined;
}

function describe(
  file: string | undefined,
  rockspec: Rockspec | undefined,
  folder: string,
): Omit<Project, "exportsModules"> {
  const own = file ? rootsOf(file) : [];
  const listed = rockspec ? sourceFolders.map((source) => join(rockspec.folder, source)) : [];
  return {
    folder: rockspec?.folder ?? folder,
    base: rockspec?.folder ?? (own.at(-1) as string),
    roots: [...own, ...listed.filter((root) => statSync(root, { throwIfNoEntry: false }))],
    main: file ? entryAt(file, rockspec) : undefined,
    rockspec,
  };
}

export function findProject(target: string, isCommand: boolean, inputs: Inputs): Project {
  const path = resolve(target);
  inputs.note(path);
  const isFolder = withFile("read", target, () => statSync(path)).isDirectory();
  if (!isFolder && !path.endsWith(".rockspec")) {
    return { ...describe(path, rockspecFor(path, inputs), dirname(path)), exportsModules: false };
  }
  const exportsModules = !isCommand;
  const rockspecPath = isFolder ? findRockspec(path) : path;
  if (rockspecPath === undefined) {
    const file = conventionalMain(path, undefined);
    return { ...describe(file, rockspecFor(file, inputs), path), exportsModules };
  }
  const rockspec = readRockspec(rockspecPath, inputs);
  const listed = (isCommand ? rockspec.commands[0] : undefined) ?? listedMain(rockspec);
  const needsMain = isCommand || rockspec.modules.size === 0;
  const file = listed ?? (needsMain ? conventionalMain(rockspec.folder, rockspec.name) : undefined);
  return { ...describe(file, rockspec, rockspec.folder), exportsModules };
}
