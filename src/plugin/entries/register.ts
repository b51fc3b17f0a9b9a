// `node --import moonlift/register app.js`

import inspector from "node:inspector";
import module from "node:module";
import { resolve } from "node:path";
import type * as hooks from "../node-hooks.ts";
import type { PluginOptions } from "../options.ts";

const { NODE_V8_COVERAGE, LUA_PATH = "" } = process.env;
const defaults: PluginOptions = {
  debug: inspector.url() !== undefined || Boolean(NODE_V8_COVERAGE),
  path: LUA_PATH.split(";")
    .filter(Boolean)
    .map((template) => resolve(template)),
};

// The positions in a stack would otherwise be those of code that is in no file.
process.setSourceMapsEnabled(true);

const { registerHooks } = module as { registerHooks?: (hooks: object) => void };
if (registerHooks) {
  const { initialize, load, resolve } = module.createRequire(import.meta.url)(
    "../node-hooks.js",
  ) as typeof hooks;
  initialize(defaults);
  registerHooks({ load, resolve });
} else {
  module.register("../node-hooks.js", import.meta.url, { data: defaults });
}
