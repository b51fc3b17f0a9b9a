// The declaration files of a package.

import { Catalog, type Required } from "./declarations/catalog.ts";
import { declarationsOf } from "./declarations/index.ts";
import { neighboursOf } from "./declarations/neighbours.ts";
import type { Export } from "./exports.ts";
import type { Graph } from "./graph.ts";
import type { HandwrittenTypings } from "./handwritten-typings.ts";
import type { Inputs } from "./inputs.ts";
import type { OutputFile } from "./output.ts";

/** Types may also be declared in any other file of the project's folder. */
export function catalogOf({ modules }: Graph, folder: string, inputs: Inputs): Catalog {
  const byFacts = new Map([...modules.values()].map((module) => [module.facts, module]));
  const required: Required = (from, name) => {
    const link = byFacts.get(from)?.links.find((each) => each.name === name);
    return link && modules.get(link.specifier)?.facts;
  };
  const neighbours = neighboursOf([...byFacts.keys()], folder, (file) => inputs.note(file));
  return new Catalog(byFacts.keys(), required, neighbours);
}

export function typingsOf(
  exports: Export[],
  catalog: Catalog,
  handwritten: HandwrittenTypings,
): OutputFile[] {
  return exports.flatMap((exported) => {
    const { subpath, stem, module, extras } = exported;
    const options = { catalog, extras, exportsAllTypes: subpath === "." };
    return (
      handwritten.filesFor(exported) ?? [
        { name: `${stem}.d.ts`, content: declarationsOf(module.facts, options) },
        { name: `${stem}.d.cts`, content: declarationsOf(module.facts, { ...options, format: "cjs" }) },
      ]
    );
  });
}
