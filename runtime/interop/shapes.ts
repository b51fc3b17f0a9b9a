// Gives values the shapes that their declarations promise, where their contents would suggest another.
// src/package/declarations/shapes.ts describes them. A module that promises none does not import this.

import { callBack } from "../calls/calls.ts";
import { nativeSite } from "../calls/sites.ts";
import { length } from "../tables/indexing.ts";
import { rawGet, rawSet } from "../tables/raw-access.ts";
import { Table } from "../tables/table.ts";
import { keysOf } from "../tables/traversal.ts";
import { all, type LuaValue } from "../values/values.ts";
import type { Bridge, Converter } from "./bridge.ts";
import { type Declared, isImported } from "./functions.ts";
import { inherited, metafield } from "./inheritance.ts";
import { dataProperty, ownerOf, viewInfo } from "./plain-data.ts";
import { View, type Viewed, viewOf } from "./view.ts";

/** A number is the place of another description in the same list. */
export interface ShapeDescription {
  /** `T[]`, `table<string, T>`, `table<integer, T>`, or a class, which is no array unless it has items. */
  form?: "list" | "map" | "numbered" | "record";
  /** By key, and for all other keys. The keys of a function's values are their positions, from 0. */
  fields?: Record<string, number>;
  others?: number;
  /** Of a function: the values that go to Lua, and those that go to JavaScript. */
  incoming?: number;
  outgoing?: number;
}

const isIndex = (name: string | symbol): name is string =>
  typeof name === "string" && /^(0|[1-9]\d*)$/.test(name);

function numberIn(name: LuaValue): number | undefined {
  return typeof name === "string" && `${+name}` === name && Number.isFinite(+name) ? +name : undefined;
}

class Shape implements Converter {
  readonly form: ShapeDescription["form"];
  readonly bridge: Bridge;
  private readonly all: Shape[];
  private readonly description: ShapeDescription;

  constructor(bridge: Bridge, all: Shape[], description: ShapeDescription) {
    this.form = description.form;
    this.bridge = bridge;
    this.all = all;
    this.description = description;
  }

  at(key: LuaValue): Shape | undefined {
    const { fields = {}, others = -1 } = this.description;
    const isNamed = (typeof key === "string" || typeof key === "number") && Object.hasOwn(fields, key);
    return this.all[isNamed ? fields[key] : others];
  }

  /** Leaves the shape with a function, and with those in a table, so that they have it however they cross. */
  declare(value: LuaValue, seen = new Set<LuaValue>()): void {
    if (typeof value === "function") this.declareFunction(value);
    if (!(value instanceof Table) || seen.has(value)) return;
    seen.add(value);
    for (const key of Object.keys(this.description.fields ?? {}))
      this.at(key)?.declare(inherited(value, key), seen);
  }

  declareFunction(callee: Declared): void {
    if ((this.description.incoming ?? this.description.outgoing) !== undefined) callee.λconverter = this;
  }

  toHost(value: LuaValue): unknown {
    if (typeof value === "function" && !isImported(value)) this.declareFunction(value);
    if (!(value instanceof Table)) return this.bridge.toHost(value);
    const { form } = this;
    const isOpen = form === undefined || (form === "record" && rawGet(value, 1) !== undefined);
    const isList = isOpen ? undefined : form === "list";
    let proxy = viewOf(this.bridge, value, isList);
    const view = viewInfo(proxy);
    if (!(view instanceof View)) return proxy;
    if (isList !== undefined && isList !== view.isList) proxy = view.viewAs(isList);
    // The view keeps its identity, and its handler learns the shape.
    const handler = viewInfo(proxy) as ShapedView;
    if (handler.shape === undefined) Object.setPrototypeOf(handler, ShapedView.prototype);
    handler.shape = this;
    return proxy;
  }

  toHostList(values: readonly LuaValue[]): unknown[] {
    const outgoing = this.all[this.description.outgoing ?? -1];
    return values.map((value, position) => (outgoing?.at(position) ?? this.bridge).toHost(value));
  }

  toLuaList(values: unknown[]): LuaValue[] {
    const incoming = this.all[this.description.incoming ?? -1];
    const converted = this.bridge.toLuaList(values);
    if (incoming === undefined) return converted;
    const pending = new Map(converted.map((value, position) => [value, incoming.at(position)]));
    for (const [value, shape] of pending) shape?.receive(value, pending);
    return converted;
  }

  /** JavaScript spells a number key as a string. Only a table that has just been copied in has no view. */
  private receive(value: LuaValue, pending: Map<LuaValue, Shape | undefined>): void {
    if (isImported(value)) this.declareFunction(value);
    if (!(value instanceof Table) || (value as Viewed).λview) return;
    for (const name of [...value.λarray.keys(), ...keysOf(value)]) {
      const inner = rawGet(value, name);
      const key = (this.form === "numbered" ? numberIn(name) : undefined) ?? name;
      if (key !== name) {
        rawSet(value, name, undefined);
        rawSet(value, key, inner);
      }
      if (Object(inner) === inner && !pending.has(inner)) pending.set(inner, this.at(key));
    }
  }
}

class ShapedView extends View {
  declare shape: Shape;

  private get isArray(): boolean {
    return this.shape.form === "list";
  }

  override showsList(): boolean {
    return this.isArray || super.showsList();
  }

  override get length(): number {
    const { bridge, table } = this;
    return metafield(table, "__len") ? Number(bridge.run(() => length(nativeSite, table))) : super.length;
  }

  override keyOf(name: string): LuaValue {
    return (this.shape.form === "numbered" ? numberIn(name) : undefined) ?? super.keyOf(name);
  }

  override toHost(value: LuaValue, key: LuaValue): unknown {
    const shape = this.shape.at(key);
    if (typeof value === "function" && !isImported(value)) shape?.declareFunction(value);
    return shape && value instanceof Table ? shape.toHost(value) : super.toHost(value, key);
  }

  /** An array's own methods win over those of a list class. */
  override get(target: object, name: string | symbol, receiver: unknown): unknown {
    const isArrayMethod = this.isArray && name !== "length" && name !== "toString" && name in Array.prototype;
    return isArrayMethod ? Reflect.get(target, name) : super.get(target, name, receiver);
  }

  override has(target: object, name: string | symbol): boolean {
    return this.isArray && isIndex(name) ? +name < this.length : super.has(target, name);
  }

  override getOwnPropertyDescriptor(target: object, name: string | symbol): PropertyDescriptor | undefined {
    if (!this.isArray || !isIndex(name)) return super.getOwnPropertyDescriptor(target, name);
    return this.has(target, name) ? dataProperty(this.get(target, name, undefined)) : undefined;
  }

  override ownKeys(): string[] {
    return this.isArray
      ? [...Array.from({ length: this.length }, (_, item) => `${item}`), "length"]
      : super.ownKeys();
  }

  override apply(_target: object, _receiver: unknown, args: unknown[]): unknown {
    const { bridge, table, shape } = this;
    const values = shape.toLuaList(args);
    return shape.toHostList(all(bridge.run(() => callBack(table, ...values))))[0];
  }
}

/** Takes a value that has crossed to JavaScript, and gives it with the last of these shapes. */
export function withShapes(exported: unknown, descriptions: ShapeDescription[]): unknown {
  const bridge = ownerOf(exported);
  if (bridge === undefined || descriptions.length === 0) return exported;
  const shapes: Shape[] = [];
  for (const description of descriptions) shapes.push(new Shape(bridge, shapes, description));
  const value = bridge.toLua(exported);
  const root = shapes[shapes.length - 1];
  root.declare(value);
  return typeof value === "function" ? exported : root.toHost(value);
}
