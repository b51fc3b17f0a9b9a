// A live table: one whose contents are those of a JavaScript object, array or `Map`.

import { nativeSite } from "../calls/sites.ts";
import { raise } from "../errors/errors.ts";
import { type ForeignContents, foreignTable } from "../tables/foreign.ts";
import type { Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import type { LuaValue } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { callHost } from "./failures.ts";
import { exportFunction, type Method, type Untyped } from "./functions.ts";
import { chainsPromises, revealing } from "./host-object.ts";
import { dataProperty } from "./plain-data.ts";

/** Of any realm. */
export function isMap(value: unknown): value is Map<unknown, unknown> {
  return (value as Map<unknown, unknown> | undefined)?.[Symbol.toStringTag] === "Map";
}

const isNumeral = (name: string) => /^\d+$/.test(name);

class LiveContents implements ForeignContents {
  declare private readonly bridge: Bridge;
  declare private readonly object: Untyped;
  declare private readonly isList: boolean;
  declare private readonly isMap: boolean;
  /** The keys as a traversal last found them, and for each the place of the next. A cleared key keeps its place. */
  private order: LuaValue[] = [];
  declare private places: Map<LuaValue, number> | undefined;
  private border = 0;

  constructor(bridge: Bridge, object: object) {
    this.bridge = bridge;
    this.object = object;
    this.isList = Array.isArray(object) || ArrayBuffer.isView(object);
    this.isMap = isMap(object);
  }

  /** Nothing for a key that the object cannot have. */
  private nameOf(key: LuaValue): Untyped {
    const name = this.bridge.toHost(key);
    if (this.isMap) return name;
    if (uses.js && chainsPromises(this.bridge, this.object, name)) return undefined;
    if (typeof name === "string")
      return this.isList && (name === "length" || isNumeral(name)) ? undefined : name;
    if (typeof name !== "number") return undefined;
    return !this.isList ? name : name > 0 && name >>> 0 === name ? name - 1 : undefined;
  }

  /** An instance has the members of its class too. */
  private shows(name: PropertyKey): boolean {
    if (Object.hasOwn(this.object, name)) return true;
    return !this.isList && !(name in Object.prototype) && !revealing.test(name as string);
  }

  get(key: LuaValue): LuaValue {
    const { bridge, object } = this;
    const name = this.nameOf(key);
    if (name === undefined) return undefined;
    return callHost(bridge, nativeSite, () =>
      bridge.toLive(this.isMap ? object.get(name) : this.shows(name) ? object[name] : undefined),
    );
  }

  set(key: LuaValue, value: LuaValue): void {
    const { bridge, object } = this;
    const name = this.nameOf(key);
    if (name === undefined && value === undefined) return;
    callHost(bridge, nativeSite, () => {
      // A typed array would drop an item past its end without a word.
      if (name === undefined || (ArrayBuffer.isView(object) && !(name in object)))
        throw new TypeError(`a live ${this.isList ? "array" : "object"} cannot have this key`);
      if (
        uses.limits &&
        bridge.state.budget &&
        value !== undefined &&
        !(this.isMap ? object.has(name) : name in object)
      )
        bridge.state.budget.link();
      const isMethod =
        typeof value === "function" && (value as Method).λmethod && !this.isList && !this.isMap;
      const converted = isMethod ? exportFunction(bridge, value, bridge.share(object)) : bridge.toHost(value);
      if (value === undefined) this.clear(name);
      else if (this.isMap) object.set(name, converted);
      else if (name === "__proto__") Object.defineProperty(object, name, dataProperty(converted));
      else object[name] = converted;
    });
  }

  private clear(name: Untyped): void {
    const { object } = this;
    if (this.isMap) object.delete(name);
    else if (!this.isList || typeof name === "string") delete object[name];
    else if (name < object.length - 1) object[name] = undefined;
    else if (name < object.length) {
      do {
        if (uses.limits) this.bridge.state.budget?.spend(1);
        object.length--;
      } while (object.length > 0 && object.at(-1) === undefined);
    }
  }

  keyAfter(key: LuaValue): LuaValue {
    if (!this.places?.has(key)) this.listKeys();
    const { order } = this;
    let place = key === undefined ? 0 : (this.places?.get(key) ?? raise("invalid key to 'next'"));
    while (place < order.length && this.get(order[place]) === undefined) place++;
    return order[place];
  }

  /** Only a new key changes the order, so a traversal may begin inside another. */
  private listKeys(): void {
    const { bridge, object } = this;
    const keys = callHost(bridge, nativeSite, () =>
      [...(this.isMap ? object.keys() : Object.keys(object))].map((name) =>
        bridge.toLive(this.isList && isNumeral(name) ? +name + 1 : name),
      ),
    ).filter((key) => key !== undefined);
    if (uses.limits) bridge.state.budget?.work(keys.length);
    if (keys.every((key) => this.places?.has(key))) return;
    this.order = keys;
    this.places = new Map(keys.map((key, place) => [key, place + 1]));
  }

  length(): number {
    if (this.isList) return this.object.length;
    while (this.border > 0 && this.get(this.border) === undefined) this.border--;
    while (this.get(this.border + 1) !== undefined) this.border++;
    return this.border;
  }
}

/** It has the object for its view, and so comes back as the object itself. */
export function liveTable(bridge: Bridge, object: object): Table {
  return Object.assign(foreignTable(new LiveContents(bridge, object)), { λview: object, λiterable: object });
}
