// The modules and commands that LuaRocks would install for a rockspec.

import { basename, join, resolve } from "node:path";
import { isFile, luaFilesIn } from "../../link/resolver.ts";
import { type Inputs, isFolder } from "../inputs.ts";
import { entriesOf, field, textOf, textsOf } from "./data-file.ts";
import { compareVersions } from "./version.ts";

export interface Contents {
  /** The absolute path of each Lua module. */
  modules: Map<string, string>;
  /** Whether the modules are all the files that were found, since the rockspec lists none. */
  areDetected: boolean;
  /** The source of each module that is in another language, such as C. */
  foreignModules: Map<string, string>;
  /** The absolute path of each script that becomes a command, by the command's name. */
  commands: Map<string, string>;
}

type Listing = Map<string | number, unknown>;

/** The same on every machine, so that a build is too. */
const platforms = ["unix", "linux"];
const notDetected = /^(spec[\\/]|lua_modules[\\/]|tests?\.lua$)/;

/** A table of a rockspec, and then what each platform puts over it. */
export function layersOf(table: unknown): unknown[] {
  return [table, ...platforms.map((platform) => field(table, "platforms", platform))];
}

/** `undefined` if no layer has the table. */
function listingOf(build: unknown, ...keys: string[]): Listing | undefined {
  const tables = layersOf(build).flatMap((layer) => [field(layer, ...keys)].filter(Boolean));
  return tables.length > 0 ? new Map(tables.flatMap(entriesOf)) : undefined;
}

function modulesUnder(root: string, inputs: Inputs): [string, string][] {
  inputs.note(root);
  return luaFilesIn(root)
    .filter((file) => !notDetected.test(file))
    .map((file) => [file.replace(/\.lua$/, "").replace(/[\\/]/g, "."), join(root, file)]);
}

function firstFolder(folder: string, names: string[]): string | undefined {
  return names.map((name) => join(folder, name)).find(isFolder);
}

function detectCommands(folder: string, inputs: Inputs): Listing {
  const place = firstFolder(folder, ["src/bin", "bin"]);
  const files = place ? inputs.list(place).map((name) => join(place, name)) : [];
  return new Map(files.filter(isFile).entries());
}

/** What is listed without a name is installed under that of its file. */
function named(listing: Listing | undefined, folder: string, ending = ""): [string, string][] {
  return [...(listing ?? [])].flatMap(([key, file]): [string, string][] =>
    typeof file === "string" && file.endsWith(ending)
      ? [[typeof key === "string" ? key : basename(file, ending), resolve(folder, file)]]
      : [],
  );
}

function sorted(entries: [string, string][]): Map<string, string> {
  return new Map(entries.sort(([left], [right]) => Number(left > right) - Number(left < right)));
}

/** `shop.init` is required as `shop`, unless another file has that name. */
function withoutInit(entries: [string, string][]): [string, string][] {
  const names = new Set(entries.map(([name]) => name));
  return entries.map(([name, file]) => {
    const short = name.replace(/\.init$/, "");
    return [names.has(short) ? name : short, file];
  });
}

function foreignModulesOf(listing: Listing | undefined): Map<string, string> {
  const sourceOf = (sources: unknown) => textOf(sources) ?? textsOf(sources)[0] ?? "C";
  const sources = [...(listing ?? [])].map(([name, value]): [string, string] => [
    String(name),
    sourceOf(field(value, "sources") ?? value),
  ]);
  return new Map(sources.filter(([, source]) => !source.endsWith(".lua")));
}

export function contentsOf(rockspec: unknown, folder: string, inputs: Inputs): Contents {
  const build = field(rockspec, "build");
  const type = layersOf(build).reduce((last, layer) => field(layer, "type") ?? last, "builtin");
  const isBuiltin = type === "builtin" || type === "module";
  const format = textOf(field(rockspec, "rockspec_format")) ?? "1.0";
  const listed = listingOf(build, "modules");
  const detects = isBuiltin && listed === undefined && compareVersions(format, "3.0") >= 0;
  const root = firstFolder(folder, ["src", "lua", "lib"]) ?? folder;
  const modules = [
    ...(detects ? modulesUnder(root, inputs) : []),
    ...named(listed, folder, ".lua"),
    ...named(listingOf(build, "install", "lua"), folder, ".lua"),
  ];
  // The built-in builder also copies all of `lua`.
  const files = new Set(modules.map(([, file]) => file));
  const copied = isBuiltin && (listed || detects) ? modulesUnder(join(folder, "lua"), inputs) : [];
  const commands =
    detects && !listingOf(build, "install")
      ? detectCommands(folder, inputs)
      : listingOf(build, "install", "bin");
  return {
    modules: sorted(withoutInit([...copied.filter(([, file]) => !files.has(file)), ...modules])),
    areDetected: detects,
    foreignModules: foreignModulesOf(listed),
    commands: sorted(named(commands, folder).map(([name, file]) => [basename(name), file])),
  };
}
