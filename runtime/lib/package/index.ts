// Opens the package library.

import type { State } from "../../state.ts";
import { sequence } from "../../tables/table.ts";
import { membersIn } from "../catalog.ts";
import { install } from "../library.ts";
import * as members from "./members.ts";
import { directorySeparator, initialPath } from "./paths.ts";
import { preloadTable, searchPreload } from "./require.ts";
import { searchLuaFile, searchNativeFile, searchNativeRoot } from "./searchers.ts";

export function openModuleTables(state: State): void {
  install(state, "package", { loaded: state.loaded, preload: preloadTable(state) });
}

export function openSearchPaths(state: State): void {
  install(state, "package", {
    config: `${directorySeparator(state)}\n;\n?\n!\n-${state.version === "5.1" ? "" : "\n"}`,
    path: initialPath(state, "LUA_PATH"),
    cpath: initialPath(state, "LUA_CPATH"),
  });
}

export function openPackage(state: State): void {
  const searchers = sequence([searchPreload, searchLuaFile, searchNativeFile, searchNativeRoot]);
  openModuleTables(state);
  openSearchPaths(state);
  install(
    state,
    "package",
    membersIn(state.version, "package", { ...members, loaders: searchers, searchers }),
  );
}
