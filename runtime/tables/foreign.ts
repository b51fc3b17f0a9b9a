// Tables whose contents are kept elsewhere, such as in a JavaScript object.

import type { LuaValue } from "../values/values.ts";
import { makeDictionary } from "./fields.ts";
import type { Foreign, HashPart } from "./hash-part.ts";
import { isDictionary, Table } from "./table.ts";

export type ForeignContents = Foreign<LuaValue>;

/** Every raw operation on the table goes to `contents`, and its array stays empty. Its metatable is its own. */
export function foreignTable(contents: ForeignContents): Table {
  const table = new Table();
  makeDictionary(table).foreign = contents;
  return table;
}

export function foreignContentsOf(table: Table): ForeignContents | undefined {
  return isDictionary(table) ? (table.λhash as HashPart<LuaValue>).foreign : undefined;
}
