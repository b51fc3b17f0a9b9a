// Reads a rockspec. It is a Lua program, so it runs in a state that can reach nothing and cannot run for long.

import { readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { StepLimitError } from "../../runtime/calls/budget.ts";
import { LuaError } from "../../runtime/interop/index.ts";
import { createLua } from "../embed/create-lua.ts";
import { CommandError } from "../files.ts";
import { printable } from "../syntax/frame.ts";
import { type Inputs, shown } from "./inputs.ts";

export interface Rockspec {
  /** The folder that its paths start from. */
  folder: string;
  name?: string;
  version?: string;
  description?: string;
  license?: string;
  homepage?: string;
  /** The absolute path of each Lua module, and of each script that it installs as a command. */
  modules: Map<string, string>;
  commands: string[];
}

const mostSteps = 1_000_000;

function field(table: unknown, ...keys: string[]): unknown {
  return keys.reduce(
    (inner, key) => (typeof inner === "object" ? Reflect.get(Object(inner), key) : undefined),
    table,
  );
}

function text(value: unknown): string | undefined {
  return (typeof value === "string" && value.trim().replace(/\s+/g, " ")) || undefined;
}

/** A C module has a table of sources, or a `.c` file. */
function filesOf(table: unknown, folder: string): [string, string][] {
  const entries = Object.entries(typeof table === "object" ? Object(table) : {});
  return entries
    .filter((entry): entry is [string, string] => typeof entry[1] === "string" && !/\.c(pp)?$/.test(entry[1]))
    .map(([name, file]): [string, string] => [name, resolve(folder, file)])
    .sort(([left], [right]) => (left < right ? -1 : 1));
}

export function readRockspec(path: string, inputs: Inputs): Rockspec {
  const folder = basename(dirname(path)) === "rockspecs" ? dirname(dirname(path)) : dirname(path);
  const lua = createLua({ libraries: ["string"], steps: mostSteps });
  try {
    lua.run(inputs.read(path), { filename: shown(path) });
  } catch (error) {
    if (!(error instanceof LuaError || error instanceof StepLimitError)) throw error;
    throw new CommandError(`cannot read ${shown(path)}: ${printable(error.message)}`);
  }
  const { description, build } = lua.globals;
  const modules = [field(build, "install", "lua"), field(build, "modules")].flatMap((table) =>
    filesOf(table, folder),
  );
  return {
    folder,
    name: text(lua.globals.package),
    version: text(lua.globals.version),
    description: text(field(description, "summary")) ?? text(field(description, "detailed")),
    license: text(field(description, "license")),
    homepage: text(field(description, "homepage")),
    // A file that is listed without a name is installed under its own.
    modules: new Map(
      modules.map(([name, file]) => [/^\d+$/.test(name) ? basename(file, ".lua") : name, file]),
    ),
    commands: filesOf(field(build, "install", "bin"), folder).map(([, file]) => file),
  };
}

/** The newest release in a folder or in its `rockspecs`, or else a development version. */
export function findRockspec(folder: string): string | undefined {
  const isRelease = (name: string) => Number(!/-(scm|dev|git)-\d+\.rockspec$/.test(name));
  const newestIn = (place: string) =>
    readdirSync(place)
      .filter((name) => /.\.rockspec$/.test(name))
      .sort(
        (left, right) =>
          isRelease(left) - isRelease(right) || left.localeCompare(right, "en", { numeric: true }),
      )
      .map((name) => join(place, name))
      .at(-1);
  try {
    return newestIn(folder) ?? newestIn(join(folder, "rockspecs"));
  } catch {
    return undefined;
  }
}
