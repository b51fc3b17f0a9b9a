// The live view of a table: a proxy that passes for an array, an object or, with `__call`, a function.

import { nativeSite } from "../calls/sites.ts";
import { index, setIndex } from "../tables/indexing.ts";
import { rawGet, rawLength, rawSet } from "../tables/raw-access.ts";
import type { Table } from "../tables/table.ts";
import { keysOf, nextKey } from "../tables/traversal.ts";
import * as uses from "../uses.ts";
import type { LuaValue } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { exportFunction, type Method } from "./functions.ts";
import { inherited, metafield } from "./inheritance.ts";
import { viewKey } from "./markers.ts";
import { type CopiedTable, dataProperty, toJS, type ViewInfo } from "./plain-data.ts";
import { decodeText, encodeText } from "./text.ts";

function hasOnlyItems(table: Table): boolean {
  return table.λarray[0] === undefined && nextKey(table, 0) === undefined;
}

function isSequence(table: CopiedTable): boolean {
  const array = table.λarray;
  const last = array.findLastIndex((value) => value !== undefined);
  // An empty table is an empty list, unless it is an instance of something.
  if (last < 0 && !(table.λisList ?? !(metafield(table, "__index") || metafield(table, "__call"))))
    return false;
  return (table.λisList || array.lastIndexOf(undefined, last) === 0 || last < 0) && hasOnlyItems(table);
}

function copyOfThis(this: unknown): unknown {
  return toJS(this);
}

/** Node's `inspect` goes around the traps and asks the target. */
function inspectable(target: object): object {
  return Object.defineProperty(target, Symbol.for("nodejs.util.inspect.custom"), {
    value: copyOfThis,
    configurable: true,
  });
}

// No trap ever changes a target, so all views share these.
const arrayTarget = /* @__PURE__ */ inspectable([]);
const objectTarget = /* @__PURE__ */ inspectable({});
const functionTarget = /* @__PURE__ */ inspectable(() => {});

/** JavaScript's own operators would take such a table for its text, and silently give a wrong answer. */
function hasOperators(table: Table): boolean {
  const events = "lt le sub mul div mod pow unm add band bor bxor shl shr bnot".split(" ");
  return events.some((event) => metafield(table, `__${event}`)) && !inherited(table, "valueOf");
}

function refuseNumber(this: object, hint: string): string {
  if (hint !== "number") return this.toString();
  throw new TypeError("JavaScript's operators cannot call a Lua metamethod: use ops, as in ops.lt(a, b)");
}

export class View implements ProxyHandler<object>, ViewInfo {
  declare readonly bridge: Bridge;
  declare readonly table: Table;
  declare readonly isList: boolean;
  /** The methods that have been read from it, each bound to it. */
  declare methods: Map<Method, unknown> | undefined;

  constructor(bridge: Bridge, table: Table, isList: boolean) {
    this.bridge = bridge;
    this.table = table;
    this.isList = isList;
  }

  /** A proxy cannot change its kind, so a table that is wanted as another kind gets another view. */
  viewAs(isList: boolean): object {
    const table = this.table as Viewed;
    const name = isList ? "λlistView" : "λobjectView";
    table[name] ??= new Proxy(isList ? arrayTarget : objectTarget, new View(this.bridge, table, isList));
    return table[name];
  }

  showsList(): boolean {
    return this.isList && hasOnlyItems(this.table);
  }

  get length(): number {
    const array = this.table.λarray;
    return array.at(-1) !== undefined ? array.length - 1 : this.bridge.run(() => rawLength(this.table));
  }

  /** JavaScript spells `t[1]` and `t["1"]` alike, so the table's other keys decide which is meant. */
  keyOf(name: string): LuaValue {
    const { table } = this;
    const number = name < ":" ? +name : Number.NaN;
    if (!(Math.abs(number) <= Number.MAX_SAFE_INTEGER) || `${number}` !== name) return encodeText(name);
    if (rawGet(table, name) !== undefined) return name;
    if (this.isList) return number >>> 0 === number ? number + 1 : name;
    return table.λarray.length > 1 ||
      (typeof table.λhash !== "number" && !table.λhash.holdsStrings && table.λhash.size > 0) ||
      rawGet(table, 0) !== undefined ||
      table.λmeta
      ? number
      : name;
  }

  toHost(value: LuaValue, _key: LuaValue): unknown {
    if (typeof value !== "function" || !(value as Method).λmethod) return this.bridge.toHost(value);
    this.methods ??= new Map();
    if (!this.methods.has(value)) this.methods.set(value, exportFunction(this.bridge, value, this.table));
    return this.methods.get(value);
  }

  get(target: object, name: string | symbol, receiver: unknown): unknown {
    const { bridge, table } = this;
    if (name === viewKey) return this;
    if (name === Symbol.iterator && !this.isList && table.λarray[1] !== undefined)
      return () =>
        Array.from({ length: this.length }, (_, item) =>
          this.toHost(rawGet(table, item + 1), item + 1),
        ).values();
    if (name === Symbol.toPrimitive && hasOperators(table)) return refuseNumber;
    if (typeof name === "symbol") return Reflect.get(target, name);
    if (this.isList && name === "length") return this.length;
    const key = this.keyOf(name);
    const value = inherited(table, key);
    // A promise would call a table's `then` again and again, each time with fresh limits.
    if (uses.limits && name === "then" && bridge.state.budget && Object(value) === value) return undefined;
    if (value !== undefined) return this.toHost(value, key);
    // A proxy cannot change its kind, and JSON would leave out a function, or an array's other keys.
    if (name === "toJSON") return target === objectTarget || this.showsList() ? undefined : copyOfThis;
    const describe = name === "toString" && metafield(table, "__tostring");
    if (describe) return () => bridge.call(describe, [table]);
    // `await` asks every value for `then`, which a strict `__index` would take for a mistake.
    if (name in Object.getPrototypeOf(target) || name === "then") return Reflect.get(target, name, receiver);
    return (
      table.λmeta &&
      this.toHost(
        bridge.run(() => index(nativeSite, table, key)),
        key,
      )
    );
  }

  set(_target: object, name: string | symbol, value: unknown): boolean {
    const isLength = this.isList && name === "length";
    if (typeof name === "symbol" || (isLength && (value as number) >>> 0 !== value)) return false;
    const { bridge, table } = this;
    const converted = bridge.toLua(value);
    bridge.run(() => {
      if (!isLength) setIndex(nativeSite, table, this.keyOf(name), converted);
      else for (let key = this.length; key > (value as number); key--) rawSet(table, key, undefined);
    });
    return true;
  }

  deleteProperty(target: object, name: string | symbol): boolean {
    return !this.getOwnPropertyDescriptor(target, name) || this.set(target, name, undefined);
  }

  defineProperty(target: object, name: string | symbol, descriptor: PropertyDescriptor): boolean {
    return "value" in descriptor && this.set(target, name, descriptor.value);
  }

  has(target: object, name: string | symbol): boolean {
    return (
      name in Object.getPrototypeOf(target) ||
      (typeof name === "string" && inherited(this.table, this.keyOf(name)) !== undefined)
    );
  }

  getOwnPropertyDescriptor(_target: object, name: string | symbol): PropertyDescriptor | undefined {
    if (this.isList && name === "length") return dataProperty(this.length, false);
    if (typeof name === "symbol") return undefined;
    const key = this.keyOf(name);
    const value = rawGet(this.table, key);
    return value === undefined ? undefined : dataProperty(this.toHost(value, key));
  }

  ownKeys(): string[] {
    const { table, isList } = this;
    const names = new Set<string>();
    const others = keysOf(table);
    for (const key of [...table.λarray.keys(), ...others]) {
      if (typeof key === "number" && rawGet(table, key) !== undefined) names.add(`${isList ? key - 1 : key}`);
    }
    if (isList) names.add("length");
    for (const key of others) if (typeof key === "string") names.add(decodeText(key));
    return [...names];
  }

  apply(_target: object, _receiver: unknown, args: unknown[]): unknown {
    return this.bridge.call(this.table, this.bridge.toLuaList(args));
  }

  preventExtensions(): boolean {
    return false;
  }

  setPrototypeOf(): boolean {
    return false;
  }
}

/** The table keeps its views: a `WeakMap` of many thousands would slow every garbage collection. */
export type Viewed = Table & Partial<Record<"λview" | "λlistView" | "λobjectView", object>>;

/** The first crossing settles whether it is an array. A live table has its JavaScript value for a view. */
export function viewOf(bridge: Bridge, table: Viewed, isList?: boolean): object {
  if (table.λview === undefined) {
    const view = new View(bridge, table, isList ?? isSequence(table));
    const otherTarget = metafield(table, "__call") ? functionTarget : objectTarget;
    table.λview = new Proxy(view.isList ? arrayTarget : otherTarget, view);
  }
  return table.λview;
}
