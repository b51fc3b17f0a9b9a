// The rocks that LuaRocks has installed in a tree such as `lua_modules`.
//
//     share/lua/5.4/argparse.lua
//     lib/luarocks/rocks-5.4/argparse/0.7.1-1/{argparse-0.7.1-1.rockspec, rock_manifest, doc/LICENSE}

import { join, relative, resolve } from "node:path";
import { type LuaVersion, luaVersions } from "../../../runtime/versions.ts";
import { CommandError } from "../../files.ts";
import { moduleNameOf } from "../../link/module-facts.ts";
import { isFile } from "../../link/resolver.ts";
import { type Inputs, isFolder, isInside, shown } from "../inputs.ts";
import { entriesOf, field, readDataFile } from "./data-file.ts";
import { type Rockspec, readRockspec } from "./rockspec.ts";
import { compareVersions } from "./version.ts";

export interface InstalledRock {
  name: string;
  version: string;
  /** Where its rockspec and its documents are. */
  folder: string;
  rockspec: Rockspec | undefined;
  /** The absolute path of each Lua module. */
  modules: Map<string, string>;
}

/** A manifest has a table for each folder, and a digest for each file. */
function filesOf(table: unknown, folder: string): string[] {
  return entriesOf(table).flatMap(([name, inner]) => {
    const path = join(folder, String(name));
    return typeof inner === "string" ? [path] : filesOf(inner, path);
  });
}

export class RockTree {
  readonly folder: string;
  /** Where its Lua modules are, if it has any. */
  readonly root: string | undefined;
  private readonly records: string;
  private readonly libraries: string;
  private readonly rocks = new Map<string, InstalledRock | undefined>();
  private readonly inputs: Inputs;

  /** Pure Lua is installed alike for every version, so that of another serves if the dialect's is not there. */
  constructor(folder: string, dialect: LuaVersion, inputs: Inputs) {
    const own = dialect === "jit" ? "5.1" : dialect;
    const rootFor = (version: string) => join(folder, "share/lua", version);
    const recordsFor = (version: string) => join(folder, "lib/luarocks", `rocks-${version}`);
    const versions = [own, ...luaVersions.toReversed()];
    const version =
      versions.find((each) => inputs.list(rootFor(each)).length > 0) ??
      versions.find((each) => isFolder(recordsFor(each))) ??
      own;
    this.folder = folder;
    this.root = isFolder(rootFor(version)) ? rootFor(version) : undefined;
    this.records = recordsFor(version);
    this.libraries = join(folder, "lib/lua", version);
    this.inputs = inputs;
  }

  holds(file: string): boolean {
    return this.root !== undefined && isInside(this.root, file);
  }

  /** The compiled library of a C module. */
  libraryOf(module: string): string | undefined {
    return [".so", ".dll"]
      .map((ending) => join(this.libraries, module.replaceAll(".", "/") + ending))
      .find(isFile);
  }

  /** Of several versions, the newest is the one in use. */
  rock(name: string): InstalledRock | undefined {
    if (!this.rocks.has(name)) {
      const version = this.inputs.list(join(this.records, name)).sort(compareVersions).at(-1);
      this.rocks.set(name, version === undefined ? undefined : this.read(name, version));
    }
    return this.rocks.get(name);
  }

  /** The rock that installed a file. Those that have been asked for are tried before the rest are read. */
  ownerOf(file: string): InstalledRock | undefined {
    if (!this.holds(file)) return undefined;
    const names = [...this.rocks.keys(), ...this.inputs.list(this.records)];
    const owner = names.find((name) => [...(this.rock(name)?.modules.values() ?? [])].includes(file));
    return owner === undefined ? undefined : this.rock(owner);
  }

  private read(name: string, version: string): InstalledRock {
    const folder = join(this.records, name, version);
    const path = join(folder, `${name}-${version}.rockspec`);
    const rockspec = isFile(path) ? readRockspec(path, this.inputs) : undefined;
    const manifest = join(folder, "rock_manifest");
    const root = this.root ?? folder;
    const files = isFile(manifest)
      ? filesOf(field(readDataFile(manifest, this.inputs), "rock_manifest", "lua"), root)
      : [...(rockspec?.modules.keys() ?? [])].flatMap((module) =>
          [".lua", "/init.lua"].map((ending) => join(root, module.replaceAll(".", "/") + ending)),
        );
    const modules = files
      .filter((file) => file.endsWith(".lua") && isFile(file))
      .sort()
      .map((file): [string, string] => [moduleNameOf(relative(root, file)), file]);
    return { name, version, folder, rockspec, modules: new Map(modules) };
  }
}

/** The one that the author names, or else the project's own. */
export function openTree(given: string | undefined, project: string, dialect: LuaVersion, inputs: Inputs) {
  const folder = resolve(given ?? join(project, "lua_modules"));
  inputs.note(folder);
  if (given !== undefined && !isFolder(folder)) {
    throw new CommandError(`--tree: ${shown(folder)} is not a folder`);
  }
  return new RockTree(folder, dialect, inputs);
}
