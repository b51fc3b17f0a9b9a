// The dialect that a rock asks for in its dependencies.

import type { LuaVersion } from "../../../runtime/versions.ts";
import { CommandError } from "../../files.ts";
import { printable } from "../../syntax/frame.ts";
import { shown } from "../inputs.ts";
import type { Rockspec } from "./rockspec.ts";
import { satisfies } from "./version.ts";

/** The default, and then the nearest to it. */
const preferred: LuaVersion[] = ["5.4", "5.3", "5.2", "5.1", "5.5"];

/** The rocks that come with a dialect. */
export function rocksOf(dialect: LuaVersion): string[] {
  if (dialect === "jit") return ["lua", "luajit", "luabitop"];
  return ["lua", ...(dialect === "5.1" ? [] : [dialect === "5.2" ? "bit32" : "utf8"])];
}

export function dialectFor(rockspec: Rockspec | undefined): LuaVersion {
  if (rockspec === undefined) return preferred[0];
  if (rockspec.dependencies.some(({ name }) => name === "luajit")) return "jit";
  const demands = rockspec.dependencies.filter(({ name }) => name === "lua");
  const admits = (version: string) => demands.every((demand) => satisfies(version, demand));
  // `lua >= 5.1.4, < 5.2` can only mean 5.1, though LuaRocks knows it by two numbers.
  const dialect = preferred.find(admits) ?? preferred.find((version) => admits(`${version}.99`));
  if (dialect) return dialect;
  const wanted = printable(demands.map(({ text }) => text).join(", "));
  throw new CommandError(`no dialect is '${wanted}', as ${shown(rockspec.path)} asks: choose one with --lua`);
}
