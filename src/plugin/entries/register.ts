// `node --import moonlift/register app.js`

import inspector from "node:inspector";
import module from "node:module";
import { resolve } from "node:path";
import type * as Hooks from "../node/hooks.ts";
import { hookRequire } from "../node/require-hook.ts";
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

/**
 * Earlier versions of `registerHooks` fail on every CommonJS file as soon as another tool, such as tsx, uses
 * `register`. To try them out would be to bring that about, so the version has to tell.
 */
function hasSoundHooks(): boolean {
  const { node } = process.versions;
  const firstSound = { 22: "22.22.3", 24: "24.11.1" }[Number.parseInt(node, 10)] ?? "25.1.0";
  return node.localeCompare(firstSound, "en", { numeric: true }) >= 0;
}

const { registerHooks } = module as { registerHooks?: (hooks: object) => void };
if (registerHooks && hasSoundHooks()) {
  const hooks = module.createRequire(import.meta.url)("../node/hooks.js") as typeof Hooks;
  hooks.initialize({ defaults, isRequireApart: false });
  registerHooks({ load: hooks.load, resolve: hooks.resolve });
} else {
  const settings = { defaults, isRequireApart: true };
  hookRequire(settings);
  module.register("../node/hooks.js", import.meta.url, { data: settings });
}
