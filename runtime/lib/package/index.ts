// Opens the package library.

import { install } from "../../library.ts";
import type { State } from "../../state.ts";
import { sequence } from "../../table.ts";
import { membersIn } from "../catalog.ts";
import * as members from "./members.ts";
import { directorySeparator, initialPath } from "./paths.ts";
import { preloadTable, searchPreload } from "./require.ts";
import { searchLuaFile, searchNativeFile, searchNativeRoot } from "./searchers.ts";

export function openPackage(state: State): void {
  const searchers = sequence([searchPreload, searchLuaFile, searchNativeFile, searchNativeRoot]);
  const values = {
    config: `${directorySeparator(state)}\n;\n?\n!\n-${state.version === "5.1" ? "" : "\n"}`,
    path: initialPath(state, "LUA_PATH"),
    cpath: initialPath(state, "LUA_CPATH"),
    loaded: state.loaded,
    preload: preloadTable(state),
    loaders: searchers,
    searchers,
  };
  install(state, "package", membersIn(state.version, "package", { ...members, ...values }));
}
