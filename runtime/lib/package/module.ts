// `module` and `package.seeall`, the way 5.1 made modules.

import { callerAt } from "../../calls/caller.ts";
import { callBack } from "../../calls/calls.ts";
import { nativeSite, type Site } from "../../calls/sites.ts";
import { fail } from "../../errors/errors.ts";
import { current } from "../../state.ts";
import { index, setIndex } from "../../tables/indexing.ts";
import { rawGet } from "../../tables/raw-access.ts";
import { Table } from "../../tables/table.ts";
import { none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { changeEnvironment } from "../debug/environments.ts";
import { setupvalue } from "../debug/upvalues.ts";

/** Finds the table at a dotted path from the globals, and makes the ones that are missing. */
function globalTable(site: Site, name: string): Table {
  let table = current.state.globals;
  for (const part of name.split(".")) {
    let inner = rawGet(table, part);
    if (inner === undefined) {
      inner = new Table();
      setIndex(nativeSite, table, part, inner);
    }
    table = inner instanceof Table ? inner : fail(site, `name conflict for module '${name}'`);
  }
  return table;
}

function defineModule(site: Site): Results {
  const args = new Arguments("module", arguments);
  const name = args.string(1);
  const { loaded, edition } = current.state;
  const closure = callerAt(site)?.closure;
  const known = index(nativeSite, loaded, name);
  const table = known instanceof Table ? known : globalTable(site, name);
  setIndex(nativeSite, loaded, name, table);
  if (index(nativeSite, table, "_NAME") === undefined) {
    const fields = { _M: table, _NAME: name, _PACKAGE: name.slice(0, name.lastIndexOf(".") + 1) };
    for (const [key, value] of Object.entries(fields)) setIndex(nativeSite, table, key, value);
  }
  if (closure === undefined) fail(site, "'module' not called from a Lua function");
  if (edition < 5.2) changeEnvironment(closure, table);
  else callBack(setupvalue, closure, 1, table);
  for (const option of args.rest(2)) {
    if (edition < 5.2 || typeof option === "function") callBack(option, table);
  }
  return edition < 5.2 ? none : table;
}

export { defineModule as module };

export function seeall(_site: Site): Results {
  const table = new Arguments("package.seeall", arguments).table(1);
  table.λmeta ??= new Table();
  setIndex(nativeSite, table.λmeta, "__index", current.state.globals);
  return none;
}
