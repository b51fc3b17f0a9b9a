// `require`, and the searcher that needs no files.

import { callBack, callBackYielding } from "../../calls/calls.ts";
import { nativeSite, type Site } from "../../calls/sites.ts";
import { awaitableSite } from "../../coroutines/resumption.ts";
import { andThen } from "../../coroutines/suspension.ts";
import { fail } from "../../errors/errors.ts";
import { toText } from "../../operators/concatenation.ts";
import { current, type LinkedModule, type State } from "../../state.ts";
import { index, setIndex } from "../../tables/indexing.ts";
import { rawGet } from "../../tables/raw-access.ts";
import { fieldsOf, sequence, Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import {
  all,
  first,
  type LuaFunction,
  type LuaValue,
  type Results,
  truthy,
  Userdata,
} from "../../values/values.ts";
import { Arguments } from "../arguments.ts";

/** What 5.1 keeps in `package.loaded` while a module loads, and after it has failed to. */
class LoadingMark extends Userdata {}

export function preloadTable(state: State): Table {
  fieldsOf(state.registry)._PRELOAD ??= new Table();
  return fieldsOf(state.registry)._PRELOAD as Table;
}

/** A field of the original `package` table, whatever the global of that name now holds. */
export function packageField(name: string): LuaValue {
  const table = current.state.libraries.get("package")?.table;
  return table && index(nativeSite, table, name);
}

/** Before 5.4 each searcher starts its own line of the report. */
export function reportLine(text: string): string {
  return uses.olderDialects && current.state.edition < 5.4 ? `\n\t${text}` : text;
}

export function searchPreload(site: Site): Results {
  const name = new Arguments("?", arguments).string(1);
  const { state } = current;
  const preload =
    (uses.olderDialects && state.edition < 5.2 ? packageField("preload") : undefined) ?? preloadTable(state);
  if (!(preload instanceof Table)) fail(site, "'package.preload' must be a table");
  const loader = index(nativeSite, preload, name);
  if (loader === undefined) return reportLine(`no field package.preload['${name}']`);
  return uses.olderDialects && state.edition < 5.4 ? loader : [loader, ":preload:"];
}

function findLoader(site: Site, name: string, linked?: LinkedModule): [loader: LuaFunction, data: LuaValue] {
  const { edition, libraries, cModules } = current.state;
  const field = uses.olderDialects && edition < 5.2 ? "loaders" : "searchers";
  const searchers = libraries.get("package")?.installed.has(field)
    ? packageField(field)
    : sequence([searchPreload]);
  if (!(searchers instanceof Table)) fail(site, `'package.${field}' must be a table`);
  let report = "";
  for (let position = 1; ; position++) {
    // A bundled module takes the place of the search for a file, which follows `package.preload`.
    if (position === 2 && linked) return [linked.loader, linked.file];
    const searcher = rawGet(searchers, position);
    if (searcher === undefined) {
      return [cModules?.get(name) ?? fail(site, `module '${name}' not found:${report}`), ":built-in:"];
    }
    const [found, data] = all(callBack(searcher, name));
    if (typeof found === "function") return [found, data];
    const text = toText(found);
    if (text !== undefined) report += uses.olderDialects && edition < 5.4 ? text : `\n\t${text}`;
  }
}

function requireModule(site: Site): Results {
  const name = new Arguments("require", arguments).string(1);
  const { edition, loaded } = current.state;
  const linked = current.state.findLinked?.(site, name);
  const key = linked?.key ?? name;
  const known = index(nativeSite, loaded, key);
  if (uses.olderDialects && known instanceof LoadingMark)
    fail(site, `loop or previous error loading module '${name}'`);
  if (truthy(known)) return known;
  const [loader, data] = findLoader(site, name, linked);
  if (uses.olderDialects && edition < 5.2) setIndex(nativeSite, loaded, key, new LoadingMark());
  const results = callBackYielding(awaitableSite(site), loader, edition < 5.2 ? [name] : [name, data]);
  return andThen(results, (outcome) => recordModule(key, first(outcome), data));
}

function recordModule(key: string, result: LuaValue, data: LuaValue): Results {
  const { edition, loaded } = current.state;
  if (result !== undefined) setIndex(nativeSite, loaded, key, result);
  let value = index(nativeSite, loaded, key);
  if (value === undefined || (uses.olderDialects && value instanceof LoadingMark)) {
    value = true;
    setIndex(nativeSite, loaded, key, value);
  }
  return uses.olderDialects && edition < 5.4 ? value : [value, data];
}

export { requireModule as require };
