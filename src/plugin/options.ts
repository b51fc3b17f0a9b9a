// The options of the bundler plugin and of the Node loader.

import type { CompileOptions } from "../compile.ts";
import type { ResolverOptions } from "../link/resolver.ts";
import { dialectOf } from "../syntax/dialect.ts";

export interface PluginOptions extends Omit<CompileOptions, "filename">, ResolverOptions {
  /** `"node"` gives `io` and `os` real files. By default this follows the bundler's own target. */
  platform?: "node" | "browser";
  /** Writes `name.d.lua.ts` beside each Lua file that JavaScript imports. */
  types?: boolean;
  /** `false` compiles each file by itself in a production build too, which is larger. */
  wholeProgram?: boolean;
  /** Prints what each Lua file, and each part of the runtime, adds to the bundle. */
  sizes?: boolean;
}

type Rule = [expected: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === "string";
const flag: Rule = ["true or false", (value) => typeof value === "boolean"];
const list: Rule = ["an array of strings", (value) => Array.isArray(value) && value.every(isText)];

const rules: Record<keyof PluginOptions, Rule> = {
  lua: ['a string such as "5.4"', isText],
  path: list,
  include: list,
  alias: [
    "an object that gives a file for each module name",
    (value) => typeof value === "object" && value !== null && Object.values(value).every(isText),
  ],
  platform: ['"node" or "browser"', (value) => value === "node" || value === "browser"],
  objects: ['"copy" or "live"', (value) => value === "copy" || value === "live"],
  debug: flag,
  reflect: flag,
  types: flag,
  wholeProgram: flag,
  sizes: flag,
};

/** A configuration file is rarely type-checked, and a misspelt option would otherwise do nothing. */
export function checkOptions(options: PluginOptions): PluginOptions {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new TypeError(`unknown Moonlift option '${name}': expected ${Object.keys(rules).join(", ")}`);
    }
    const [expected, accepts] = rules[name as keyof PluginOptions];
    if (value !== undefined && !accepts(value))
      throw new TypeError(`the Moonlift option '${name}' must be ${expected}`);
  }
  dialectOf(options.lua);
  return options;
}
