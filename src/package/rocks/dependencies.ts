// Follows a rock's dependencies through an installed tree, and says how to install those that are not there.

import type { LuaVersion } from "../../../runtime/versions.ts";
import { printable } from "../../syntax/frame.ts";
import { shown } from "../inputs.ts";
import { rocksOf } from "./dialect.ts";
import type { Rockspec } from "./rockspec.ts";
import type { InstalledRock, RockTree } from "./tree.ts";
import { type Dependency, satisfies } from "./version.ts";

export interface Dependencies {
  installed: InstalledRock[];
  absent: Dependency[];
  /** The modules of those that need no installing. */
  builtInModules: string[];
  /** Those of which another version is installed. */
  unmet: [Dependency, InstalledRock][];
}

/** The rocks whose C modules Moonlift has built in. */
const builtInRocks = new Map([
  ["luafilesystem", ["lfs"]],
  ["lpeg", ["lpeg"]],
  ["lua-cjson", ["cjson", "cjson.safe"]],
  ["luasystem", ["system"]],
  ["lua-term", ["term"]],
]);

/** Those of its dependencies too. */
export function dependenciesOf(
  rockspec: Rockspec | undefined,
  tree: RockTree,
  dialect: LuaVersion,
): Dependencies {
  const found: Dependencies = { installed: [], absent: [], unmet: [], builtInModules: [] };
  const provided = [...rocksOf(dialect), ...builtInRocks.keys(), rockspec?.name?.toLowerCase()];
  const pending = [...(rockspec?.dependencies ?? [])];
  for (const dependency of pending) {
    found.builtInModules.push(...(builtInRocks.get(dependency.name) ?? []));
    if (provided.includes(dependency.name)) continue;
    const rock = tree.rock(dependency.name);
    if (rock === undefined) {
      if (!found.absent.some(({ name }) => name === dependency.name)) found.absent.push(dependency);
      continue;
    }
    if (!satisfies(rock.version, dependency)) found.unmet.push([dependency, rock]);
    if (found.installed.includes(rock)) continue;
    found.installed.push(rock);
    pending.push(...(rock.rockspec?.dependencies ?? []));
  }
  return found;
}

/** `luarocks install` takes a version only if it is exact. */
export function installCommand({ fullName, constraints }: Dependency, tree: RockTree): string {
  const exact = constraints.find(({ operator }) => /^=*$/.test(operator))?.version;
  const folder = printable(shown(tree.folder));
  const word = /^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`;
  return `luarocks install --tree ${word} ${fullName}${exact ? ` ${exact}` : ""}`;
}

export function describeAbsent(dependency: Dependency, tree: RockTree): string {
  return `the rock '${dependency.text}' is not installed. Run: ${installCommand(dependency, tree)}`;
}
