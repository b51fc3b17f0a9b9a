// The declaration files of a package.

import { Catalog } from "./declarations/catalog.ts";
import { declarationsOf } from "./declarations/index.ts";
import type { Export } from "./exports.ts";
import type { Graph } from "./graph.ts";
import type { OutputFile } from "./output.ts";

export function catalogOf({ modules }: Graph): Catalog {
  const byFacts = new Map([...modules.values()].map((module) => [module.facts, module]));
  return new Catalog(byFacts.keys(), (from, name) => {
    const link = byFacts.get(from)?.links.find((each) => each.name === name);
    return link && modules.get(link.specifier)?.facts;
  });
}

export function typingsOf(exports: Export[], catalog: Catalog): OutputFile[] {
  return exports.flatMap(({ subpath, stem, module, extras }) => {
    const options = { catalog, extras, exportsAllTypes: subpath === "." };
    return [
      { name: `${stem}.d.ts`, content: declarationsOf(module.facts, options) },
      { name: `${stem}.d.cts`, content: declarationsOf(module.facts, { ...options, format: "cjs" }) },
    ];
  });
}
