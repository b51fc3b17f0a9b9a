// Lets a JavaScript module stand where `require` expects a Lua one.

import { importValue } from "./interop/index.ts";
import { importNamespace } from "./lib/js/index.ts";
import { type Definition, moduleFormat } from "./modules.ts";
import { current } from "./state.ts";

const definitions = new WeakMap<object, Definition>();
let count = 0;

function defineOnce(key: object, main: () => ReturnType<typeof importValue>): Definition {
  const source = `=(JavaScript ${++count})`;
  const definition: Definition =
    definitions.get(key) ??
    (() => ({
      format: moduleFormat,
      source,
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
