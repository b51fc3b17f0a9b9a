// Deep copies of plain data, in either direction. They use no recursion, so any depth will do.

import { setField } from "../tables/fields.ts";
import { Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import type { LuaValue } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { liveKey, type Marked, viewKey } from "./markers.ts";
import { encodeText } from "./text.ts";

export type PlainData = Record<string, unknown>;

/** What a view gives for `viewKey`. */
export interface ViewInfo {
  readonly bridge: Bridge;
  readonly table: Table;
  /** Whether its contents are best shown as an array just now. */
  showsList(): boolean;
  viewAs(isList: boolean): object;
}

export function viewInfo(value: object): ViewInfo | undefined {
  return (value as { [viewKey]?: ViewInfo })[viewKey];
}

/** Under this key a function or a handle has its bridge. */
export const ownerKey = /* @__PURE__ */ Symbol.for("moonlift.owner");

/** The bridge, of any copy of the runtime, over which a value has come from Lua. */
export function ownerOf(value: unknown): Bridge | undefined {
  return viewInfo(Object(value))?.bridge ?? Object(value)[ownerKey];
}

/** An array, an object literal from any realm, or a view. `Math` and module namespaces have a tag. */
export function isPlainData(value: unknown): value is PlainData {
  if (typeof value !== "object" || value === null) return typeof value === "function" && !!viewInfo(value);
  const prototype = Object.getPrototypeOf(value);
  return (
    Array.isArray(value) ||
    ((prototype === null || Object.getPrototypeOf(prototype) === null) && !(Symbol.toStringTag in value))
  );
}

function isListData(data: object): data is unknown[] {
  return viewInfo(data)?.showsList() ?? Array.isArray(data);
}

/** A table, what it was in JavaScript if its contents do not tell, and that object if it can drive a loop. */
export type CopiedTable = Table & { λisList?: boolean; λiterable?: object };

export function copyIn(bridge: Bridge, root: PlainData, copies: Map<PlainData, Table>): LuaValue {
  const pending: PlainData[] = [];
  const convert = (value: unknown): LuaValue => {
    if (!isPlainData(value) || (value as Marked)[liveKey] || viewInfo(value)?.bridge === bridge)
      return bridge.toLua(value);
    let table = copies.get(value);
    if (table === undefined) {
      table = new Table();
      copies.set(value, table);
      pending.push(value);
    }
    return table;
  };
  const result = convert(root);
  for (const data of pending) {
    const table = copies.get(data) as CopiedTable;
    if (uses.limits) bridge.state.budget?.copy(data);
    if (isListData(data)) {
      const array: LuaValue[] = [undefined];
      for (const item of data) array.push(convert(item));
      table.λarray = array;
      if (array.includes(undefined, 1)) table.λisList = true;
      continue;
    }
    let isEmpty = true;
    for (const key of Object.keys(data)) {
      const value = convert(data[key]);
      if (value === undefined) continue;
      setField(table, encodeText(key), value);
      isEmpty = false;
    }
    if (isEmpty) table.λisList = false;
    if (Symbol.iterator in data) table.λiterable = data;
  }
  return result;
}

/** A deep copy in which every view has become a plain array or object. Cycles and sharing are kept. */
export function toJS<Value>(root: Value): Value {
  const copies = new Map<PlainData, PlainData>();
  const convert = (value: unknown) => {
    if (!isPlainData(value)) return value;
    if (!copies.has(value)) copies.set(value, (isListData(value) ? Array(value.length) : {}) as PlainData);
    return copies.get(value);
  };
  const result = convert(root);
  for (const [data, copy] of copies) {
    for (const key of Object.keys(data)) {
      const value = convert(data[key]);
      // Assigning to `__proto__` would change the prototype.
      if (key in copy) Object.defineProperty(copy, key, dataProperty(value));
      else copy[key] = value;
    }
  }
  return result as Value;
}

/** A view of the same table that is an object, and neither a function nor an array. Any other value stays. */
export function asObject<Value>(value: Value): Value {
  const isObject = typeof value === "object" && !Array.isArray(value);
  return isObject ? value : ((viewInfo(Object(value))?.viewAs(false) ?? value) as Value);
}

export function dataProperty(value: unknown, isOrdinary = true): PropertyDescriptor {
  return { value, writable: true, enumerable: isOrdinary, configurable: isOrdinary };
}
