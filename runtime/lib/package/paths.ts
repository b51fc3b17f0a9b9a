// The search paths that a state starts with.

import { isGranted } from "../../engine/permissions.ts";
import { systemOf } from "../../host/no-system.ts";
import type { State } from "../../state.ts";
import { fieldsOf } from "../../tables/table.ts";

type PathVariable = "LUA_PATH" | "LUA_CPATH";

export function directorySeparator(state: State): string {
  return systemOf(state.host).platform === "Windows" ? "\\" : "/";
}

/** The variable for this version, such as `LUA_PATH_5_4`, or else the plain one. Gives its name too. */
export function versionedVariable(state: State, name: string): [name: string, value: string] | undefined {
  if (fieldsOf(state.registry).LUA_NOENV === true) return undefined;
  const names = state.edition < 5.2 ? [name] : [`${name}_${state.version.replace(".", "_")}`, name];
  for (const candidate of names.filter((variable) => isGranted({ name: "env", variable }))) {
    const value = systemOf(state.host).variable(candidate);
    if (value !== undefined) return [candidate, value];
  }
  return undefined;
}

/** `multiarch` names the folder in which Debian keeps this kind of machine's libraries. */
export function installedCPath(edition: number, multiarch: string | undefined): string[] {
  const folders = ["local/lib", ...(multiarch ? [`lib/${multiarch}`] : []), "lib"];
  return [
    ...folders.map((folder) => `/usr/${folder}/lua/${edition}/?.so`),
    `/usr/local/lib/lua/${edition}/loadall.so`,
  ];
}

/** The places where LuaRocks and system packages install modules, in the order of Lua's usual builds. */
function defaultPath(state: State, variable: PathVariable): string {
  const { edition } = state;
  const isLua = variable === "LUA_PATH";
  const local = isLua ? ["./?.lua", ...(edition >= 5.3 ? ["./?/init.lua"] : [])] : ["./?.so"];
  if (directorySeparator(state) === "\\") return local.join(";").replaceAll("/", "\\").replace(".so", ".dll");
  const installed = isLua
    ? ["local/share", "local/lib", "share"].flatMap((folder) =>
        ["?.lua", "?/init.lua"].map((file) => `/usr/${folder}/lua/${edition}/${file}`),
      )
    : installedCPath(edition, systemOf(state.host).posix?.multiarch);
  return (edition < 5.2 ? [...local, ...installed] : [...installed, ...local]).join(";");
}

/** In the variable, `;;` stands for the default. */
export function initialPath(state: State, variable: PathVariable): string {
  const standard = defaultPath(state, variable);
  const path = versionedVariable(state, variable)?.[1];
  if (path === undefined) return standard;
  if (state.edition < 5.4) return path.replaceAll(";;", `;${standard};`);
  const mark = path.indexOf(";;");
  return mark < 0 ? path : [path.slice(0, mark), standard, path.slice(mark + 2)].filter(Boolean).join(";");
}
