// `pairs`, `ipairs` and `select`.

import { callBack, callBackYielding } from "../../calls/calls.ts";
import type { Site } from "../../calls/sites.ts";
import { andThen } from "../../coroutines/suspension.ts";
import { hostIpairs, hostPairs } from "../../interop/host-iteration.ts";
import { current } from "../../state.ts";
import { type Iteration, iterate, next, nextElement, tableLoop } from "../../tables/iteration.ts";
import { metamethod } from "../../tables/metatables.ts";
import { fieldsOf, isTable, noArray, type Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import { all, first, type LuaFunction, type LuaValue, type Results } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";

function hasPlainPairs(value: LuaValue): value is Table {
  return isTable(value) && (value.λmeta === undefined || fieldsOf(value.λmeta).__pairs === undefined);
}

/** Starts a loop that is certain to be over `pairs`, with these arguments. */
export function entriesOf(site: Site, values: Results): Iteration {
  if (hasPlainPairs(values as LuaValue)) return tableLoop(values as Table);
  const controls = (pairs as LuaFunction)(site, ...all(values));
  return andThen(controls, (ready) => iterate(site, ready) as never);
}

/** Starts a loop that is likely to be over `pairs`, if it is, and if the call would run no Lua. */
export function plainEntries(callee: LuaValue, values: Results): Iteration | undefined {
  return callee === pairs && hasPlainPairs(values as LuaValue) ? tableLoop(values as Table) : undefined;
}

/**
 * Starts a loop that is certain to be over `ipairs`, in a dialect without `__ipairs`. The loop reads the array of
 * what this gives, and calls `itemAt` where that has no item.
 */
export function itemsOf(site: Site, values: Results): Table | Iteration {
  const list = first(values);
  if (isTable(list)) return list;
  return Object.assign(iterate(site, (ipairs as LuaFunction)(site, ...all(values))), { λarray: noArray });
}

export function pairs(site: Site, table: LuaValue): Results {
  if (hasPlainPairs(table)) {
    return uses.lua55 && current.state.edition >= 5.5
      ? [next, table, undefined, undefined]
      : [next, table, undefined];
  }
  const entries = hostPairs(site, table);
  if (entries) return entries;
  const args = slowPath("pairs", ...arguments);
  if (uses.lua55 && current.state.edition >= 5.5) return pairsOfFour(args);
  return customIterator(args, "__pairs", current.state.edition >= 5.2) ?? [next, table, undefined];
}

/** In 5.5 there is a fourth value, for the loop to close. */
function pairsOfFour(args: Arguments): Results {
  const value = args.any(1);
  const handler = metamethod(value, "__pairs");
  if (handler === undefined) return [next, value, undefined, undefined];
  return andThen(callBackYielding(args.site, handler, [value]), (results) => [
    ...firstThree(results),
    all(results)[3],
  ]);
}

export function ipairs(site: Site, table: LuaValue): Results {
  if (isTable(table) && (table.λmeta === undefined || fieldsOf(table.λmeta).__ipairs === undefined)) {
    return [nextElement, table, 0];
  }
  const items = hostIpairs(site, table);
  if (items) return items;
  const { edition } = current.state;
  const args = slowPath("ipairs", ...arguments);
  return customIterator(args, "__ipairs", edition === 5.2 || edition === 5.3) ?? [nextElement, table, 0];
}

function firstThree(results: Results): readonly LuaValue[] {
  const [iterator, state, control] = all(results);
  return [iterator, state, control];
}

/** What the metamethod returns, if the dialect has it and so does the value. Otherwise checks the value. */
function customIterator(args: Arguments, event: string, isKnown: boolean): readonly LuaValue[] | undefined {
  const { edition, version } = current.state;
  const value = !uses.olderDialects || edition >= 5.3 || version === "jit" ? args.any(1) : args.get(1);
  const handler = isKnown ? metamethod(value, event) : undefined;
  if (handler === undefined) {
    if (uses.olderDialects && edition < 5.3) args.table(1);
    return undefined;
  }
  return andThen(
    !uses.olderDialects || edition >= 5.4
      ? callBackYielding(args.site, handler, [value])
      : callBack(handler, value),
    firstThree,
  );
}

export function select(_site: Site, selector: LuaValue, ...values: LuaValue[]): Results {
  if (selector === "#") return values.length;
  if (selector === values.length && selector > 0) return values[selector - 1];
  if (typeof selector === "number" && selector > 0 && (selector | 0) === selector)
    return values.slice(selector - 1);
  return selectInFull(slowPath("select", ...arguments));
}

function selectInFull(args: Arguments): Results {
  const selector = args.get(1);
  if (typeof selector === "string" && selector[0] === "#") return args.count - 1;
  const position = args.index(1);
  const start = position < 0 ? args.count + position : position;
  return start < 1 ? args.reject(1, "index out of range") : args.rest(start + 1);
}
