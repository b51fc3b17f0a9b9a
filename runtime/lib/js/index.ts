// The `js` module, through which Lua reaches JavaScript.

import type { Site } from "../../calls/sites.ts";
import { byteArray } from "../../host/bytes.ts";
import type { Bridge } from "../../interop/bridge.ts";
import { callHost } from "../../interop/failures.ts";
import { exportFunction } from "../../interop/functions.ts";
import { HostObject, openFunctionFields } from "../../interop/host-object.ts";
import { toJS } from "../../interop/plain-data.ts";
import { bridgeOf } from "../../interop/state-bridge.ts";
import type { State } from "../../state.ts";
import { fieldsOf, record, type Table } from "../../tables/table.ts";
import type { LuaValue, Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { install } from "../library.ts";
import { asyncLoop } from "./async-loop.ts";
import { awaitValue, runTask } from "./tasks.ts";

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
    async(_site: Site): Results {
      const callee = new Arguments("js.async", arguments).function(1);
      return bridge.reference(exportFunction(bridge, callee).async);
    },
    bytes(_site: Site): Results {
      return bridge.reference(byteArray(new Arguments("js.bytes", arguments).string(1)));
    },
    plain(site: Site): Results {
      const view = bridge.toHost(new Arguments("js.plain", arguments).table(1));
      return callHost(bridge, site, () => bridge.reference(toJS(view) as object));
    },
  });
}

function allowWaiting(bridge: Bridge): void {
  bridge.state.awaits = true;
  bridge.startTask = runTask;
  bridge.asyncLoop = asyncLoop;
}

/** The library `await`: one global, which reaches nothing and under which limits hold across waits. */
export function openAwait(state: State): void {
  const bridge = bridgeOf(state);
  allowWaiting(bridge);
  install(state, "_G", {
    await(site: Site): Results {
      return awaitValue(bridge, site, bridge.toHost(new Arguments("await", arguments).any(1)), false);
    },
  });
}

/** Makes `require "js"` work. From then on the state can reach anything that JavaScript can. */
export function openJs(state: State): void {
  if (state.usesJs) return;
  state.usesJs = true;
  const bridge = bridgeOf(state);
  allowWaiting(bridge);
  openFunctionFields(bridge);
  fieldsOf(state.loaded).js ??= createModule(bridge);
}

/** What `require "js:NAME"` gives for a module's namespace. */
export function importNamespace(state: State, namespace: object): LuaValue {
  openJs(state);
  return bridgeOf(state).reference(namespace);
}
