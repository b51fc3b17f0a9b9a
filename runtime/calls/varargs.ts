// The named vararg table of 5.5: reading one that was never made, and reading `...` from one that was.

import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import { packed } from "../tables/constructors.ts";
import { rawGet, rawLength } from "../tables/raw-access.ts";
import type { Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { isSafe, unbox } from "../values/numbers.ts";
import type { LuaValue } from "../values/values.ts";
import type { Site } from "./sites.ts";

const largestStack = 1_000_000;

export function varargAt(values: readonly LuaValue[], key: LuaValue): LuaValue {
  const position = unbox(key);
  if (typeof position === "number") return position >= 1 ? values[position - 1] : undefined;
  return key === "n" ? values.length : undefined;
}

export function varargBorder(values: readonly LuaValue[]): number {
  return values.includes(undefined) ? rawLength(packed(values)) : values.length;
}

export function unpacked(site: Site, table: Table): LuaValue[] {
  const count = rawGet(table, "n");
  if (!isSafe(count) || count < 0 || count >= 2 ** 30) return fail(site, "vararg table has no proper 'n'");
  if (count > largestStack) fail(site, "stack overflow");
  if (uses.limits) current.state.budget?.work(count);
  const values: LuaValue[] = [];
  for (let position = 1; position <= count; position++) values.push(rawGet(table, position));
  return values;
}
