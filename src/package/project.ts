// Works out what to build from the file, folder or rockspec that the author names.

import { statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { LuaVersion } from "../../runtime/versions.ts";
import { CommandError, withFile } from "../files.ts";
import { moduleNameOf } from "../link/module-facts.ts";
import { isFile, luaFilesIn, matcherOf, type ResolverOptions, rootsOf } from "../link/resolver.ts";
import { type Inputs, isFolder, shown } from "./inputs.ts";
import { type Dependencies, dependenciesOf } from "./rocks/dependencies.ts";
import { dialectFor } from "./rocks/dialect.ts";
import { findRockspec, newestRockspecs } from "./rocks/find-rockspec.ts";
import { likelyNames, type Rockspec, readRockspec } from "./rocks/rockspec.ts";
import { openTree, type RockTree } from "./rocks/tree.ts";

export interface ProjectOptions extends ResolverOptions {
  /** Builds commands, and no library. */
  bin?: boolean;
  lua?: LuaVersion;
  /** Modules and commands to leave out. A `*` stands for any text. */
  exclude?: string[];
  /** Where LuaRocks has installed the dependencies. */
  tree?: string;
}

export interface Entry {
  name: string;
  file: string;
}

export interface Command extends Entry {
  /** What the user types. Without one it is the package's name. */
  command?: string;
}

export interface Project {
  /** Where the README, the licence and the author's package.json are. */
  folder: string;
  /** What the file names in messages and source maps start from. */
  base: string;
  /** Where modules are looked for first. */
  roots: string[];
  /** Whether the author has named the project as a whole, and not one file of it. */
  isWhole: boolean;
  dialect: LuaVersion;
  /** The library's entry. Absent with `--bin`, and when a rockspec lists modules of which none leads the others. */
  main: Entry | undefined;
  commands: Command[];
  /** The names of the rockspec's commands that are not Lua. */
  foreignCommands: string[];
  /** What the package is for, and so must work: its main module, or with `--bin` its commands. */
  entries: Entry[];
  /** The other modules and commands that a rockspec lists. */
  extras: Entry[];
  rockspec: Rockspec | undefined;
  tree: RockTree;
  dependencies: Dependencies;
}

const sourceFolders = [".", "src", "lua", "lib"];
/** As in `lua/shop/init.lua`. */
const farthestRockspec = 3;

function entryAt(file: string, rockspec?: Rockspec): Entry {
  const listed = [...(rockspec?.modules ?? [])].find(([, path]) => path === file)?.[0];
  const name = listed ?? moduleNameOf(relative(rootsOf(file).at(-1) as string, file));
  return { name: name.replace(/\.init$/, ""), file };
}

function listedMain({ name = "", modules }: Rockspec): string | undefined {
  const names = [...modules.keys()];
  const likely = [...likelyNames(name), ...new Set(names.map((each) => each.split(".")[0]))];
  const leads = (main: string) => names.every((other) => other === main || other.startsWith(`${main}.`));
  const candidates = likely.filter((main, index) => index < likelyNames(name).length || leads(main));
  const found = candidates.flatMap((main) => [main, `${main}.init`]).find((main) => modules.has(main));
  return modules.get(found ?? (names.length === 1 ? names[0] : ""));
}

function conventionalMain(folder: string, packageName: string | undefined): string | undefined {
  const names = [...(packageName ? likelyNames(packageName) : []), ...likelyNames(basename(folder))];
  const files = ["init.lua", ...names.flatMap((name) => [`${name}.lua`, join(name, "init.lua")]), "main.lua"];
  const places = sourceFolders.map((source) => join(folder, source));
  const named = places.flatMap((place) => files.map((file) => join(place, file))).find(isFile);
  if (named) return named;
  for (const place of places) {
    const modules = luaFilesIn(place).filter((file) => !moduleNameOf(file).includes("."));
    if (modules.length === 1) return join(place, modules[0]);
  }
  return undefined;
}

function refuseEntry(folder: string): never {
  throw new CommandError(
    `cannot tell which file in ${shown(folder)} is the entry: name it, or add an init.lua`,
  );
}

/** A rockspec further up, or one that lists its modules, counts only if it lists this file. */
function rockspecFor(file: string, inputs: Inputs): Rockspec | undefined {
  for (let folder = dirname(file), level = 0; level < farthestRockspec; folder = dirname(folder), level++) {
    const rockspecs = newestRockspecs(folder).map(({ path }) => readRockspec(path, inputs));
    if (rockspecs.length === 0) continue;
    const isBeside =
      rootsOf(file).includes(folder) || sourceFolders.includes(relative(folder, dirname(file)));
    return rockspecs.find(({ modules, commands }) => {
      const listed = [...modules.values(), ...commands.values()];
      return listed.includes(file) || (listed.length === 0 && isBeside);
    });
  }
  return undefined;
}

export function isExcluded(name: string, { exclude = [] }: ProjectOptions): boolean {
  return exclude.some((pattern) => matcherOf(pattern).test(name));
}

/** A file that is absent passes, so that it is reported as that. */
function isLuaScript(file: string, inputs: Inputs): boolean {
  if (!isFile(file) || file.endsWith(".lua")) return true;
  const interpreter = /^#!.*/.exec(inputs.read(file).toString("latin1", 0, 200))?.[0];
  return interpreter ? interpreter.includes("lua") : !/\.(bat|cmd|exe|ps1|sh|moon|fnl|tl)$/i.test(file);
}

/** What the author has named. */
interface Target {
  /** The entry, unless a rockspec has none, or has commands that take its place. */
  file: string | undefined;
  folder: string;
  rockspec: Rockspec | undefined;
  /** Whether all that the rockspec lists is to be built. */
  isRock: boolean;
}

function rockTarget(rockspec: Rockspec, { bin }: ProjectOptions): Target {
  const { folder, name, modules, commands, areDetected } = rockspec;
  const target = { folder, rockspec, isRock: true };
  if (bin && commands.size > 0) return { ...target, file: undefined };
  const needsEntry = bin || modules.size + commands.size === 0;
  const guesses = needsEntry || areDetected || modules.size === 0;
  const file = listedMain(rockspec) ?? (guesses ? conventionalMain(folder, name) : undefined);
  if (file === undefined && needsEntry) refuseEntry(folder);
  // A rock that is only a script has no library to be guessed.
  const isScript = !bin && modules.size === 0 && [...commands.values()].includes(file as string);
  return { ...target, file: isScript ? undefined : file };
}

function findTarget(path: string, options: ProjectOptions, inputs: Inputs): Target {
  if (!isFolder(path) && !path.endsWith(".rockspec")) {
    return { file: path, folder: dirname(path), rockspec: rockspecFor(path, inputs), isRock: false };
  }
  const rockspecPath = isFolder(path) ? findRockspec(path) : path;
  if (rockspecPath) return rockTarget(readRockspec(rockspecPath, inputs), options);
  const file = conventionalMain(path, undefined) ?? refuseEntry(path);
  return { file, folder: path, rockspec: rockspecFor(file, inputs), isRock: false };
}

function commandsOf({ file, rockspec, isRock }: Target, options: ProjectOptions): Command[] {
  const listed = [...(rockspec?.commands ?? [])].map(([command, path]) => ({ ...entryAt(path), command }));
  if (options.bin && file) return [listed.find((each) => each.file === file) ?? entryAt(file, rockspec)];
  return isRock ? listed.filter(({ command }) => !isExcluded(command, options)) : [];
}

function listedModules({ rockspec }: Target, options: ProjectOptions): Entry[] {
  return [...(rockspec?.modules ?? [])]
    .filter(([name]) => !Object.hasOwn(options.alias ?? {}, name) && !isExcluded(name, options))
    .map(([name, file]) => ({ name, file }));
}

export function findProject(given: string, options: ProjectOptions, inputs: Inputs): Project {
  const path = resolve(given);
  inputs.note(path);
  withFile("read", given, () => statSync(path));
  const target = findTarget(path, options, inputs);
  const { file, rockspec } = target;
  const isWhole = file !== path;
  const folder = rockspec?.folder ?? target.folder;
  const scripts = commandsOf(target, options);
  const commands = scripts.filter((script) => script.file === file || isLuaScript(script.file, inputs));
  const main = file && !options.bin ? entryAt(file, rockspec) : undefined;
  const modules = isWhole && !options.bin ? listedModules(target, options) : [];
  const entries = main ? [main] : modules.length === 0 ? commands : [];
  const extras = [...modules, ...commands].filter((each) => each.file !== file && !entries.includes(each));
  if (entries.length + extras.length === 0) throw new CommandError(`${given} has no Lua left to build`);
  const own = file ? rootsOf(file) : [];
  const listed = rockspec ? sourceFolders.map((source) => join(folder, source)).filter(isFolder) : [];
  const dialect = options.lua ?? dialectFor(rockspec);
  const tree = openTree(options.tree, folder, dialect, inputs);
  return {
    folder,
    base: rockspec?.folder ?? (own.at(-1) as string),
    roots: [...own, ...listed],
    isWhole,
    dialect,
    main,
    commands,
    foreignCommands: scripts.flatMap((script) => (commands.includes(script) ? [] : (script.command ?? []))),
    entries,
    extras,
    rockspec,
    tree,
    dependencies: dependenciesOf(rockspec, tree, dialect),
  };
}
