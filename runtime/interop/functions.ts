// Functions that cross the boundary, in either direction.

import { callBack } from "../calls/calls.ts";
import { describeSite, type Site } from "../calls/sites.ts";
import { metamethod } from "../tables/metatables.ts";
import type { Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { all, type LuaFunction, type LuaValue } from "../values/values.ts";
import type { Bridge, Converter } from "./bridge.ts";
import { raiseException } from "./failures.ts";
import { ownerKey } from "./plain-data.ts";

export type Method = LuaFunction & { λmethod?: true };
/** A function whose declaration promises shapes. */
export type Declared = LuaFunction & { λconverter?: Converter & { bridge: Bridge } };

// biome-ignore lint/suspicious/noExplicitAny: Lua values have no static type
export type Untyped = any;

/** A Lua function as JavaScript sees it. Iterating over it calls it until it gives nil. */
export interface ExportedFunction<Parameters extends unknown[] = Untyped[], Result = Untyped>
  extends Iterable<Untyped> {
  /** Gives the first result. */
  (...args: Parameters): Result;
  /** Gives all results. */
  all(...args: Parameters): Untyped[];
  /** Lets the function wait for promises. */
  async(...args: Parameters): Promise<Awaited<Result>>;
  /** Runs Lua's generic `for` on the results. A pass gives one value bare, and several as an array. */
  iterate(...args: Parameters): IterableIterator<Untyped>;
}

export type HostFunction = (...args: unknown[]) => unknown;

function converterOf(bridge: Bridge, callee: LuaValue): Converter {
  const declared = (callee as Declared | undefined)?.λconverter;
  // States share the library's functions.
  return declared?.bridge === bridge ? declared : bridge;
}

/** Lua's generic `for`. It first yields nothing, so that a loop that is left before its first pass is closed too. */
function* passes(
  bridge: Bridge,
  [iterator, state, start, closable]: readonly LuaValue[],
): Generator<unknown> {
  let problem: LuaValue;
  try {
    yield;
    for (let control = start; ; ) {
      const values = all(bridge.run(() => callBack(iterator, state, control)));
      control = values[0];
      if (control === undefined) return;
      const converted = converterOf(bridge, iterator).toHostList(values);
      yield values.length > 1 ? converted : converted[0];
    }
  } catch (exception) {
    problem = bridge.toLuaError(exception);
    throw exception;
  } finally {
    if (closable && !(uses.olderDialects && bridge.state.edition < 5.4))
      bridge.run(() => callBack(metamethod(closable, "__close"), closable, problem));
  }
}

function loopOver(bridge: Bridge, values: readonly LuaValue[]): IterableIterator<unknown> {
  const loop = passes(bridge, values);
  loop.next();
  return loop;
}

/** A method that was read from a view gets that table as its `self`. */
export function exportFunction(bridge: Bridge, callee: LuaFunction, self?: Table): ExportedFunction {
  const convert = (args: unknown[]) => {
    const values = converterOf(bridge, callee).toLuaList(args);
    return self ? [self, ...values] : values;
  };
  const results = (args: unknown[]) => {
    const values = convert(args);
    return all(bridge.run(() => callBack(callee, ...values)));
  };
  const toHost = (values: readonly LuaValue[]) => converterOf(bridge, callee).toHostList(values);
  const exported = (...args: unknown[]) =>
    (callee as Declared).λconverter ? toHost(results(args))[0] : bridge.call(callee, convert(args));
  exported.all = (...args: unknown[]) => toHost(results(args));
  // Without a library that waits, the plain body will do.
  exported.async = async (...args: unknown[]) =>
    bridge.startTask ? toHost(await bridge.startTask(bridge, callee, convert(args)))[0] : exported(...args);
  exported.iterate = (...args: unknown[]) => {
    const values = results(args);
    // This hands the iterator the shapes that are declared for it.
    toHost(values.slice(0, 1));
    return loopOver(bridge, values);
  };
  exported[Symbol.iterator] = () => loopOver(bridge, [callee, self]);
  bridge.luaValues.set(exported, callee);
  return Object.defineProperty(exported, ownerKey, { value: bridge });
}

/** Whether the engine provides it. */
export function isNative(callee: HostFunction): boolean {
  return /\[native code]\s*}\s*$/.test(Function.prototype.toString.call(callee));
}

/** A `class`, a built-in constructor, or a function that has been given methods in the old way. */
export function isClass(callee: unknown): callee is HostFunction {
  const prototype = typeof callee === "function" && Object.getOwnPropertyDescriptor(callee, "prototype");
  return !!prototype && (!prototype.writable || Reflect.ownKeys(Object(prototype.value)).length > 1);
}

/** Those built-ins that also work as functions mean something else as such. */
function needsNew(callee: HostFunction): boolean {
  if (!isClass(callee)) return false;
  return isNative(callee)
    ? !/^(Array|BigInt|Boolean|Date|Function|Number|Object|String|Symbol)$/.test(callee.name)
    : /^class\b/.test(Function.prototype.toString.call(callee));
}

/**
 * `object:f(x)` passes the object as `this`. A function that was read from a JavaScript object has that
 * `owner` as `this` anyway, so `object.f(x)` and `pcall(object.f, object, x)` work too.
 */
export function importFunction(
  bridge: Bridge,
  callee: HostFunction,
  owner?: LuaValue,
  constructs = needsNew(callee),
): LuaFunction {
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
    const converter = converterOf(bridge, imported);
    const args = converter.toHostList(values);
    try {
      // What is constructed is wanted for itself, even an array.
      const results = constructs
        ? bridge.reference(Reflect.construct(callee, args))
        : bridge.toResults(Reflect.apply(callee, bridge.toHost(self), args), converter);
      if (uses.limits) bridge.state.budget?.receive(site, results);
      return results;
    } catch (exception) {
      return raiseException(bridge, site, exception);
    }
  };
  imported.λhost = callee;
  return imported;
}

export function isImported(value: LuaValue): value is LuaFunction & { λhost: HostFunction } {
  return typeof value === "function" && "λhost" in value;
}
