// JavaScript objects as Lua sees them: userdata whose fields and methods are the object's own.

import { nativeSite, type Site, where } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import { concat } from "../operators/concatenation.ts";
import { index } from "../tables/indexing.ts";
import { metamethod, operandName, typeFailure } from "../tables/metatables.ts";
import { type Fields, record, type Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { type LuaFunction, type LuaValue, Userdata } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { callHost } from "./failures.ts";
import {
  type HostFunction,
  importFunction,
  isClass,
  isImported,
  isNative,
  type Untyped,
} from "./functions.ts";
import { isPlainData } from "./plain-data.ts";
import { encodeText } from "./text.ts";

export class HostObject extends Userdata {
  declare readonly λobject: Untyped;

  constructor(bridge: Bridge, object: unknown, metatable = objectMetatable(bridge)) {
    super(metatable);
    this.λobject = object;
  }
}

function describe(object: Untyped): string {
  return encodeText(Object(object).toString ? String(object) : "[object]");
}

/** An error, which also passes for its message. */
export class HostError extends HostObject {
  /** Where Lua last called the function that threw it. */
  λsite: Site = nativeSite;

  constructor(bridge: Bridge, error: object) {
    bridge.errorMetatable ??= errorMetatable(bridge);
    super(bridge, error, bridge.errorMetatable);
  }

  /** The string functions take this in place of the value. */
  get λtext(): string {
    const error = this.λobject;
    return where(this.λsite) + describe(isPlainData(error) ? (error.message ?? error) : error);
  }
}

/** The names that lead from any object to `Function`, and so to everything. */
export const revealing = /^(constructor|prototype|__\w+__)$/;

/** Not what every function has, nor the reflection of `Object`, which a class may inherit. */
function isStatic(owner: unknown, name: string): boolean {
  if (!isClass(owner) || /^(caller|arguments)$/.test(name) || (owner.name === "Object" && isNative(owner)))
    return false;
  return Object.hasOwn(owner, name) || isStatic(Object.getPrototypeOf(owner), name);
}

/** Under the library `await`, Lua may not give a promise a callback, which would run with fresh limits. */
export function chainsPromises({ state }: Bridge, object: Untyped, name: unknown): boolean {
  if (!state.awaits || state.usesJs) return false;
  return name === "then" || ((name === "catch" || name === "finally") && typeof object.then === "function");
}

/** Nothing for a key that Lua may not use. */
export function propertyKey(bridge: Bridge, object: unknown, name: unknown): PropertyKey | undefined {
  const isFunction = typeof object === "function";
  const usesJs = uses.js && bridge.state.usesJs;
  if (typeof name === "string") {
    const isOpen = usesJs || (!revealing.test(name) && (!isFunction || isStatic(object, name)));
    return isOpen && !(uses.js && chainsPromises(bridge, object, name)) ? name : undefined;
  }
  const isOpen = (typeof name === "number" || typeof name === "symbol") && (usesJs || !isFunction);
  return isOpen ? name : undefined;
}

type Owner = LuaValue & { λmethods?: WeakMap<HostFunction, LuaFunction>; λnew?: LuaFunction };

/** The Lua value of a field. A function keeps the object as its `this`. */
export function fieldValue(bridge: Bridge, holder: LuaValue, value: unknown): LuaValue {
  const known = bridge.toField(value);
  if (!isImported(known)) return known;
  const owner = holder as Owner;
  const method = known.λhost;
  owner.λmethods ??= new WeakMap();
  if (!owner.λmethods.has(method)) owner.λmethods.set(method, importFunction(bridge, method, owner));
  return owner.λmethods.get(method);
}

function readField(bridge: Bridge, site: Site, owner: LuaValue, key: LuaValue): LuaValue {
  return callHost(bridge, site, () => {
    const object: Untyped = bridge.toHost(owner);
    const name = propertyKey(bridge, object, bridge.toHost(key));
    const value = name === undefined ? undefined : object[name];
    if (value !== undefined || key !== "new" || !isClass(object)) return fieldValue(bridge, owner, value);
    (owner as Owner).λnew ??= importFunction(bridge, object, owner, true);
    return (owner as Owner).λnew;
  });
}

function writeField(bridge: Bridge, site: Site, owner: LuaValue, key: LuaValue, value: LuaValue): undefined {
  const object: Untyped = bridge.toHost(owner);
  const name = propertyKey(bridge, object, bridge.toHost(key));
  // A built-in's own settings, such as `Error.prepareStackTrace`, act on the whole realm.
  if (name === undefined || (typeof object === "function" && !bridge.state.usesJs && isNative(object)))
    fail(site, "attempt to set a forbidden key of a JavaScript object");
  callHost(bridge, site, () => {
    if (uses.limits && bridge.state.budget && !(name in Object(object))) bridge.state.budget.link();
    object[name] = bridge.toHost(value);
  });
}

function objectEvents(bridge: Bridge): Fields {
  return {
    __index: (site, owner, key) => readField(bridge, site, owner, key),
    __newindex: (site, owner, key, value) => writeField(bridge, site, owner, key, value),
    __len: (site, owner) =>
      callHost(bridge, site, () => {
        const object: Untyped = bridge.toHost(owner);
        return bridge.toLua(object.length ?? object.size ?? 0);
      }),
    __tostring: (site, owner) => callHost(bridge, site, () => describe(bridge.toHost(owner))),
    __metatable: "JavaScript object",
  };
}

function objectMetatable(bridge: Bridge): Table {
  bridge.objectMetatable ??= record(objectEvents(bridge));
  return bridge.objectMetatable;
}

function errorMetatable(bridge: Bridge): Table {
  const textOf = (site: Site, value: LuaValue) =>
    value instanceof HostError ? callHost(bridge, site, () => value.λtext) : value;
  return record({
    ...objectEvents(bridge),
    __index: (site, error, key) =>
      readField(bridge, site, error, key) ?? (metamethod("", "__index") && index(site, "", key)),
    __len: (site, error) => (textOf(site, error) as string).length,
    __tostring: textOf,
    __concat: (site, left, right) => concat(site, textOf(site, left), textOf(site, right)),
  });
}

/** Gives classes their static members, and with the `js` library all JavaScript functions their fields. */
export function openFunctionFields(bridge: Bridge): void {
  const { state } = bridge;
  const checked = (site: Site, callee: LuaValue) => {
    if (isImported(callee) && (state.usesJs || isClass(callee.λhost))) return callee;
    throw typeFailure(site, "index", callee, operandName(site, 0));
  };
  state.metatables.function ??= record({
    __index: (site, callee, key) => readField(bridge, site, checked(site, callee), key),
    __newindex: (site, callee, key, value) => writeField(bridge, site, checked(site, callee), key, value),
  });
}
