// Table constructors that have no fixed shape.

import type { Site } from "../calls/sites.ts";
import { isSafe, unbox } from "../values/numbers.ts";
import { isList, type LuaValue, none, type Results } from "../values/values.ts";
import { setChecked } from "./indexing.ts";
import { fieldsOf, sequence, Table } from "./table.ts";

/** Stands in for the key of a value that has none. */
export const item = Symbol("item");

/** Lua stores items in batches of this size. An item replaces a key that was set before its batch was stored. */
const batchSize = 50;

export function construct(
  site: Site,
  pairs: (LuaValue | typeof item)[],
  last: readonly LuaValue[] = none,
): Table {
  const items: LuaValue[] = [];
  for (let index = 0; index < pairs.length; index += 2)
    if (pairs[index] === item) items.push(pairs[index + 1] as LuaValue);
  const count = items.length + last.length;
  const table = sequence(last.length === 0 ? items : items.concat(last));
  let seen = 0;
  for (let index = 0; index < pairs.length; index += 2) {
    const key = pairs[index];
    if (key === item) {
      seen++;
      continue;
    }
    const position = unbox(key);
    const isReplaced = isSafe(position) && position > seen - (seen % batchSize) && position <= count;
    if (!isReplaced) setChecked(site, table, key, pairs[index + 1] as LuaValue);
  }
  return table;
}

/** `list(undefined, a, b)` is `{a, b}`. */
export function list(...array: LuaValue[]): Table {
  return new Table(array);
}

/** `{f()}` and `{...}`. The commonest counts avoid a spread, which is slow. */
export function listOf(results: Results): Table {
  if (!isList(results)) return results === undefined ? new Table() : list(undefined, results);
  if (results.length === 2) return list(undefined, results.at(0), results.at(1));
  return results.length === 3
    ? list(undefined, results.at(0), results.at(1), results.at(2))
    : sequence(results);
}

/** The values with their count in `n`. */
export function packed(values: readonly LuaValue[]): Table {
  const table = sequence(values);
  fieldsOf(table).n = values.length;
  return table;
}
