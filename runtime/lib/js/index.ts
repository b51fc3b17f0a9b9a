// The `js` module, through which Lua reaches JavaScript.

import type { Site } from "../../calls/sites.ts";
import type { Bridge } from "../../interop/bridge.ts";
import { callHost } from "../../interop/failures.ts";
import { isImported } from "../../interop/functions.ts";
import { HostObject, objectMetatable } from "../../interop/host-object.ts";
import { bridgeOf } from "../../interop/state-bridge.ts";
import type { State } from "../../state.ts";
import { operandName, typeFailure } from "../../tables/metatables.ts";
import { fieldsOf, record, type Table } from "../../tables/table.ts";
import type { LuaFunction, LuaValue, Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { awaitValue, runTask } from "./tasks.ts";

/** Gives JavaScript's functions their fields, as in `Date.now`. Lua's own functions still have none. */
function functionMetatable(bridge: Bridge): Table {
  const forward =
    (event: string): LuaFunction =>
    (site, callee, ...values) => {
      if (!isImported(callee)) throw typeFailure(site, "index", callee, operandName(site, 0));
      return (fieldsOf(objectMetatable(bridge))[event] as LuaFunction)(site, callee, ...values);
    };
  return record({ __index: forward("__index"), __newindex: forward("__newindex") });
}

function createModule(bridge: Bridge): Table {
  return record({
    global: bridge.reference(globalThis),
    null: new HostObject(bridge, null),
    new(site: Site): Results {
      const args = new Arguments("js.new", arguments);
      const target = bridge.toHost(args.function(1)) as new (...values: unknown[]) => object;
      const values = args.rest(2).map((value) => bridge.toHost(value));
      // What is constructed is wanted for itself, even an array.
      return callHost(bridge, site, () => bridge.reference(new target(...values)));
    },
    await(site: Site): Results {
      return awaitValue(bridge, site, bridge.toHost(new Arguments("js.await", arguments).any(1)));
    },
  });
}

/** Makes `require "js"` work. From then on the state can reach anything that JavaScript can. */
export function openJs(state: State): void {
  if (state.usesJs) return;
  state.usesJs = true;
  const bridge = bridgeOf(state);
  bridge.startTask = runTask;
  state.metatables.function ??= functionMetatable(bridge);
  fieldsOf(state.loaded).js ??= createModule(bridge);
}

/** What `require "js:NAME"` gives for a module's namespace. */
export function importNamespace(state: State, namespace: object): LuaValue {
  openJs(state);
  return bridgeOf(state).reference(namespace);
}
