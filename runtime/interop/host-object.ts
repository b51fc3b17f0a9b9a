// JavaScript objects as Lua sees them: userdata whose fields and methods are the object's own.

import type { Site } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import { record, type Table } from "../tables/table.ts";
import { type LuaFunction, type LuaValue, Userdata } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { callHost } from "./failures.ts";
import { type HostFunction, importFunction, isImported, type Untyped } from "./functions.ts";
import { isPlainData } from "./plain-data.ts";
import { encodeText } from "./text.ts";

export class HostObject extends Userdata {
  declare readonly object: unknown;

  constructor(bridge: Bridge, object: unknown) {
    super(objectMetatable(bridge));
    this.object = object;
  }
}

/** The names that lead from any object to `Function`, and so to everything. */
const revealing = /^(constructor|prototype|__\w+__)$/;

type Owner = LuaValue & { λmethods?: WeakMap<HostFunction, LuaFunction> };

function propertyKey(bridge: Bridge, key: LuaValue): PropertyKey | undefined {
  const name = bridge.toHost(key);
  if (typeof name === "string") return bridge.state.usesJs || !revealing.test(name) ? name : undefined;
  return typeof name === "number" || typeof name === "symbol" ? name : undefined;
}

function boundTo(bridge: Bridge, owner: Owner, method: HostFunction): LuaValue {
  const known = bridge.toLua(method);
  if (!isImported(known)) return known;
  owner.λmethods ??= new WeakMap();
  if (!owner.λmethods.has(method)) owner.λmethods.set(method, importFunction(bridge, method, owner));
  return owner.λmethods.get(method);
}

export function objectMetatable(bridge: Bridge): Table {
  bridge.objectMetatable ??= createMetatable(bridge);
  return bridge.objectMetatable;
}

function createMetatable(bridge: Bridge): Table {
  const onObject =
    (action: (object: Untyped, owner: LuaValue, key: LuaValue, value: LuaValue) => LuaValue): LuaFunction =>
    (site, owner, key, value) =>
      callHost(bridge, site, () => action(bridge.toHost(owner), owner, key, value));
  const assign = onObject((object, _owner, key, value) => {
    object[propertyKey(bridge, key) as PropertyKey] = bridge.toHost(value);
    return undefined;
  });
  return record({
    __index: onObject((object, owner, key) => {
      const name = propertyKey(bridge, key);
      const value = name === undefined ? undefined : object[name];
      return typeof value === "function" && !isPlainData(value)
        ? boundTo(bridge, owner as Owner, value)
        : bridge.toLua(value);
    }),
    __newindex: (site: Site, owner, key, value) =>
      propertyKey(bridge, key) === undefined
        ? fail(site, "attempt to set a forbidden key of a JavaScript object")
        : assign(site, owner, key, value),
    __len: onObject((object) => bridge.toLua(object.length ?? object.size ?? 0)),
    __tostring: onObject((object) => encodeText(Object(object).toString ? String(object) : "[object]")),
    __metatable: "JavaScript object",
  });
}
