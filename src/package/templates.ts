// The fixed JavaScript of a package. Names enter it as nodes, in place of the strings that start with `$`.

import { parse } from "acorn";
import type * as Js from "estree";
import { print } from "../emit/print.ts";
import * as js from "../lower/javascript/builders.ts";

function fill(template: string, values: Record<string, string>): string {
  const replace = (_key: string, node: Js.Node | null) =>
    node?.type === "Literal" && String(node.value).startsWith("$")
      ? js.string(values[String(node.value).slice(1)])
      : node;
  const tree = parse(template, { ecmaVersion: 2022, sourceType: "module" });
  return print(JSON.parse(JSON.stringify(tree), replace));
}

/** `extras` are some of the boundary's own exports. */
export function libraryEntry(facade: string, extras: string[]): string {
  const template = `
    export * from "$facade";
    export { default } from "$facade";
    export { ${extras.join(", ")} } from "moonlift/runtime/interop";`;
  return fill(template, { facade });
}

export function commandEntry(definition: string, name: string): string {
  const template = `
    import { runCommand } from "moonlift/runtime/command";
    import definition from "$definition";
    runCommand(definition, "$name");`;
  return `#!/usr/bin/env node\n${fill(template, { definition, name })}`;
}

/** Its module is the ES module, or the CommonJS copy, which has a loader under each entry's name. */
export function commonJsEntry(stem: string): string {
  const template = `"use strict";
    const entry = require("$entry");
    module.exports = (entry["$entry"]?.() ?? entry).default;`;
  return fill(template, { entry: `#entry/${stem}` });
}

/** The root of the CommonJS copy. A subpath runs only when it is asked for. */
export function commonJsIndex(stems: string[]): string {
  const template = `exports["$entry"] = () => require("$module");`;
  return stems.map((stem) => fill(template, { entry: `#entry/${stem}`, module: `./${stem}.js` })).join("");
}
