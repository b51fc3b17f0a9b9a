// Wraps a lowered chunk in an ES module.

import type * as Js from "estree";
import type { Facts } from "../analysis/facts.ts";
import * as js from "../lower/builders.ts";
import type { LoweredChunk } from "../lower/chunk.ts";
import { sourceBytes } from "../syntax/source.ts";

export function assembleModule(facts: Facts, lowered: LoweredChunk, filename: string): Js.Program {
  const specifiers = [...lowered.helpers, "registerChunk", "runModule"].map((name) => ({
    type: "ImportSpecifier" as const,
    imported: js.id(name),
    local: js.id(`$${name}`),
  }));
  const info = js.object({
    source: js.string(sourceBytes(`@${filename}`)),
    sites: js.array(lowered.sites.map(js.string)),
    functions: js.array(lowered.functions.map((numbers) => js.array(numbers.map(js.number)))),
  });
  const run = js.call(js.id("$runModule"), js.string(facts.dialect.version), lowered.instantiate);
  return {
    type: "Program",
    sourceType: "module",
    body: [
      { type: "ImportDeclaration", specifiers, source: js.string("moonlift/runtime"), attributes: [] },
      js.declare("const", [[js.id("$base"), js.call(js.id("$registerChunk"), info)]]),
      ...lowered.declarations,
      { type: "ExportDefaultDeclaration", declaration: run },
    ],
  };
}
