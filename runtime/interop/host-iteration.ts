// Lua's loops and list functions, on JavaScript's collections and iterators.

import type { Site } from "../calls/sites.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import { metamethod } from "../tables/metatables.ts";
import { record, type Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import type { LuaFunction, LuaValue, Results } from "../values/values.ts";
import type { Bridge } from "./bridge.ts";
import { callHost } from "./failures.ts";
import type { Untyped } from "./functions.ts";
import { fieldValue, HostObject, propertyKey } from "./host-object.ts";
import { multipleKey } from "./markers.ts";
import type { CopiedTable } from "./plain-data.ts";

/** The object behind userdata. */
function objectOf(value: LuaValue): Untyped {
  return value instanceof HostObject ? (value.λobject ?? undefined) : undefined;
}

/** The four values of a generic `for`. */
export function loopValues(step: LuaFunction, close: LuaFunction): readonly LuaValue[] {
  const closable = record({});
  closable.λmeta = record({ __close: close });
  return [step, undefined, undefined, closable];
}

/** `convert` gives nothing for an item that is to be left out. */
function loop(
  site: Site,
  start: (bridge: Bridge) => Iterator<Untyped>,
  convert: (bridge: Bridge, item: Untyped) => Results,
): readonly LuaValue[] {
  const bridge = current.state.bridge as Bridge;
  const iterator = callHost(bridge, site, () => start(bridge));
  let isOpen = true;
  const step = (): Results => {
    while (isOpen) {
      // An iterator that throws or ends is not to be closed.
      isOpen = false;
      const { done, value } = iterator.next();
      if (done) break;
      isOpen = true;
      const results = convert(bridge, value);
      if (results !== undefined) return results;
      if (uses.limits) bridge.state.budget?.spend(1);
    }
    return undefined;
  };
  const close = () => void (isOpen && iterator.return?.());
  return loopValues(
    (from) => callHost(bridge, from, step),
    (from) => callHost(bridge, from, close),
  );
}

/** `for item in iterable`. A nil would end the loop, so `null` and `undefined` are left out. */
export function hostLoop(site: Site, value: LuaValue): readonly LuaValue[] | undefined {
  const object = objectOf(value) ?? (value as CopiedTable | undefined)?.λiterable;
  if (object === undefined || metamethod(value, "__call") !== undefined) return undefined;
  if (!object[Symbol.iterator]) {
    if (!object[Symbol.asyncIterator]) return undefined;
    const bridge = current.state.bridge as Bridge;
    if (uses.js && bridge.asyncLoop) return bridge.asyncLoop(bridge, site, object);
    fail(site, "cannot await here: the iterable is asynchronous");
  }
  return loop(
    site,
    () => object[Symbol.iterator](),
    (bridge, item) => (item?.[multipleKey] ? bridge.toResults(item) : bridge.toField(item)),
  );
}

/** The items of anything that has them, counted from 1. */
export function hostIpairs(site: Site, value: LuaValue): Results {
  const object = objectOf(value);
  if (!object?.[Symbol.iterator]) return undefined;
  let count = 0;
  return loop(
    site,
    () => object[Symbol.iterator](),
    (bridge, item) => [++count, bridge.toField(item)],
  ).slice(0, 3);
}

/** The entries of a collection, the items of a generator or an iterator, or else the fields of an object. */
export function hostPairs(site: Site, value: LuaValue): Results {
  const object = objectOf(value);
  if (object === undefined) return undefined;
  if (object[Symbol.iterator] && typeof object.next === "function") return hostIpairs(site, value);
  const isCollection = object[Symbol.iterator] && typeof object.entries === "function";
  const fields = (bridge: Bridge) =>
    Object.entries(object).filter(([name]) => propertyKey(bridge, object, name) !== undefined);
  return loop(
    site,
    (bridge) => (isCollection ? object.entries() : fields(bridge).values()),
    (bridge, [name, item]) => {
      const key = bridge.toField(name);
      if (key === undefined) return undefined;
      return [key, isCollection ? bridge.toField(item) : fieldValue(bridge, value, item)];
    },
  ).slice(0, 3);
}

/** An array or a typed array as the table library takes it: as a live list, from 1. */
export function hostList(value: LuaValue): Table | undefined {
  const object = objectOf(value);
  const isList = Array.isArray(object) || (ArrayBuffer.isView(object) && "length" in object);
  return isList ? (current.state.bridge as Bridge).share(object) : undefined;
}
