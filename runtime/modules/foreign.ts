// Lets a JavaScript module stand where `require` expects a Lua one.

import { importValue } from "../interop/index.ts";
import { bridgeOf } from "../interop/state-bridge.ts";
import { importNamespace, openJs } from "../lib/js/index.ts";
import { runTask } from "../lib/js/tasks.ts";
import { current, type State } from "../state.ts";
import { type Definition, moduleFormat } from "./linking.ts";
import { findLinked } from "./required.ts";

const definitions = new WeakMap<object, Definition>();

function defineOnce(key: object, main: () => ReturnType<typeof importValue>): Definition {
  const definition: Definition =
    definitions.get(key) ??
    (() => ({
      format: moduleFormat,
      source: "=(JavaScript)",
      sites: [],
      functions: [],
      setUp: [],
      load: () => () => main,
    }));
  definitions.set(key, definition);
  return definition;
}

/** `require "js:NAME"` */
export function namespaceModule(namespace: object): Definition {
  return defineOnce(namespace, () => importNamespace(current.state, namespace));
}

/** An alias: the default export, or else a table of the named ones. */
export function replacementModule(namespace: { default?: object }): Definition {
  return defineOnce(namespace, () => importValue(current.state, namespace.default ?? { ...namespace }));
}

/** A step for a module that may require `js`. It is opened only then, since 5.1's `pcall` behaves otherwise with it. */
export function offerJs(state: State): void {
  bridgeOf(state).startTask = runTask;
  state.findLinked = (site, name) => {
    if (name === "js") openJs(state);
    return findLinked(site, name);
  };
}
