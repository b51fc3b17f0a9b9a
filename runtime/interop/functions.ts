// Functions that cross the boundary, in either direction.

import { callBack } from "../calls/calls.ts";
import { describeSite, type Site } from "../calls/sites.ts";
import type { Table } from "../tables/table.ts";
import { all, first, type LuaFunction, type LuaValue } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { callHost } from "./failures.ts";

export type Method = LuaFunction & { λmethod?: true };

// biome-ignore lint/suspicious/noExplicitAny: Lua values have no static type
export type Untyped = any;

/** A Lua function as JavaScript sees it. */
export interface ExportedFunction<Parameters extends unknown[] = Untyped[], Result = Untyped> {
  /** Gives the first result. */
  (...args: Parameters): Result;
  /** Gives all results. */
  all(...args: Parameters): Untyped[];
  /** Lets the function use `js.await`. */
  async(...args: Parameters): Promise<Awaited<Result>>;
}

export type HostFunction = (...args: unknown[]) => unknown;

/** A method that was read from a view gets that table as its `self`. */
export function exportFunction(bridge: Bridge, callee: LuaFunction, self?: Table): ExportedFunction {
  const convert = (args: unknown[]) => (self ? [self, ...bridge.toLuaList(args)] : bridge.toLuaList(args));
  const exported = (...args: unknown[]) => bridge.call(callee, convert(args));
  exported.all = (...args: unknown[]) => {
    const values = convert(args);
    return all(bridge.run(() => callBack(callee, ...values))).map((value) => bridge.toHost(value));
  };
  // Without the `js` library nothing can wait, so the plain body will do.
  exported.async = async (...args: unknown[]) =>
    bridge.startTask
      ? bridge.toHost(first(await bridge.startTask(bridge, callee, convert(args))))
      : exported(...args);
  bridge.luaValues.set(exported, callee);
  return exported;
}

/**
 * `object:f(x)` passes the object as `this`. A function that was read from a JavaScript object has that
 * `owner` as `this` anyway, so `object.f(x)` and `pcall(object.f, object, x)` work too.
 */
export function importFunction(bridge: Bridge, callee: HostFunction, owner?: LuaValue): LuaFunction {
  let knownSite: Site | undefined;
  let spelling: string | undefined;
  const passesSelf = (site: Site, value: LuaValue) => {
    if (site !== knownSite) spelling = describeSite(site)?.operands[0]?.split(" ")[0];
    knownSite = site;
    return spelling === "method" || (value === owner && spelling !== "field");
  };
  const imported = (site: Site, ...values: LuaValue[]) => {
    const isObject = typeof values[0] === "object" || typeof values[0] === "function";
    const self = isObject && passesSelf(site, values[0]) ? values.shift() : owner;
    const args = values.map((value) => bridge.toHost(value));
    return callHost(bridge, site, () => bridge.toLua(Reflect.apply(callee, bridge.toHost(self), args)));
  };
  imported.λhost = callee;
  return imported;
}

export function isImported(value: LuaValue): value is LuaFunction & { λhost: HostFunction } {
  return typeof value === "function" && "λhost" in value;
}
