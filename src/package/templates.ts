// The fixed JavaScript of a package. Names enter it as nodes, in place of the strings that start with `$`.

import { parse } from "acorn";
import type * as Js from "estree";
import { exportedNames } from "../analysis/capabilities/outline.ts";
import { print } from "../emit/print.ts";
import * as js from "../lower/javascript/builders.ts";
import type { Export } from "./exports.ts";

function fill(template: string, values: Record<string, string>): string {
  const replace = (_key: string, node: Js.Node | null) =>
    node?.type === "Literal" && String(node.value).startsWith("$")
      ? js.string(values[String(node.value).slice(1)])
      : node;
  const tree = parse(template, { ecmaVersion: 2022, sourceType: "module" });
  return print(JSON.parse(JSON.stringify(tree), replace));
}

/** The facade has named the fields that its own source shows, but not those of a module whose result it hands on. */
export function libraryEntry(facade: string, { module, names, extras }: Export): string {
  const shown = exportedNames(module.facts.outlines.result);
  const handedOn = names.filter((name) => !shown.includes(name));
  const template = `
    import library from "$facade";
    export * from "$facade";
    export { library as default };
    ${handedOn.map((name) => `const $${name} = library?.${name}; export { $${name} as ${name} };`).join("")}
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
