// Making a state and installing libraries in it.

import { openStringArithmetic } from "../operators/string-arithmetic.ts";
import { State } from "../state.ts";
import { defineField, type Fields, fieldsOf, record, type Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { type LuaVersion, luaVersions } from "../versions.ts";

/** A state for compiled modules, which add even the arithmetic of strings only where they use it. */
export function createBareState(version: LuaVersion): State {
  const state = new State(version);
  state.metatables.string = record({});
  if (uses.requiring) {
    Object.assign(state.registry, { _LOADED: state.loaded });
    Object.assign(state.loaded, { _G: state.globals });
  }
  return state;
}

/** A state with no library. Strings already have their metatable, since operators depend on it. */
export function createState(version: LuaVersion): State {
  // The engine compares a literal by its address, and a string from a command line by its characters.
  const state = createBareState(luaVersions[luaVersions.indexOf(version)]);
  if (state.edition >= 5.4) openStringArithmetic(state);
  return state;
}

/**
 * Adds members to the library with this name, or to the globals for `_G`, and gives its table.
 * A member is added once: what the program has since put in its place stays.
 */
export function install(state: State, name: string, members: Fields): Table {
  let library = state.libraries.get(name);
  if (library === undefined) {
    library = { table: name === "_G" ? state.globals : record({}), installed: new Set() };
    state.libraries.set(name, library);
    defineField(state.globals, name, library.table);
    if (uses.requiring) Object.assign(state.loaded, { [name]: library.table });
    if (name === "string") fieldsOf(state.metatables.string as Table).__index = library.table;
  }
  for (const [key, value] of Object.entries(members)) {
    if (value === undefined || library.installed.has(key)) continue;
    library.installed.add(key);
    if (fieldsOf(library.table)[key] === undefined) defineField(library.table, key, value);
    if (uses.nativeNames && typeof value === "function")
      state.natives.set(value, name === "_G" ? key : `${name}.${key}`);
  }
  return library.table;
}
