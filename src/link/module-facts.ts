// What is known of a chunk as a module: what it requires, what it uses and what it returns.

import { encodeText } from "../../runtime/interop/text.ts";
import { GlobalPaths } from "../analysis/capabilities/global-paths.ts";
import { LibraryUse } from "../analysis/capabilities/library-use.ts";
import { NameFlow } from "../analysis/capabilities/name-flow.ts";
import { Outlines } from "../analysis/capabilities/outline.ts";
import { findRequires, type Requires } from "../analysis/capabilities/requires.ts";
import type { Facts } from "../analysis/facts.ts";
import { standardLibrary } from "../check/standard-library.ts";

export interface ModuleFacts {
  /** What messages and source maps call the file. */
  filename: string;
  /** What the chunk receives in `...` when JavaScript imports it, as a byte string. */
  name: string;
  facts: Facts;
  paths: GlobalPaths;
  flow: NameFlow;
  use: LibraryUse;
  requires: Requires;
  outlines: Outlines;
}

/** `shop/cart.lua` is `shop.cart`, and `shop/init.lua` is `shop`. */
export function moduleNameOf(relativePath: string): string {
  const parts = relativePath.replace(/\.lua$/, "").split(/[\\/]/);
  const named = parts.filter((part) => !/^\.*$/.test(part));
  return (named.length > 1 && named.at(-1) === "init" ? named.slice(0, -1) : named).join(".");
}

export function describeModule(facts: Facts, filename: string, readableName: string): ModuleFacts {
  return withFacts({ filename, name: encodeText(readableName) }, facts);
}

export function withFacts(
  { filename, name }: Pick<ModuleFacts, "filename" | "name">,
  facts: Facts,
): ModuleFacts {
  const paths = new GlobalPaths(facts.scopes, standardLibrary(facts.dialect.version));
  const flow = new NameFlow(facts.chunk, paths, facts.kinds);
  const requires = findRequires(facts.chunk, paths, flow, name);
  const use = new LibraryUse(facts, paths, flow, requires);
  return { filename, name, facts, paths, flow, use, requires, outlines: new Outlines(facts.chunk, paths) };
}

export function namesJs({ requires }: ModuleFacts): boolean {
  return requires.known.some(({ name }) => name === "js" || name.startsWith("js:"));
}

export function mayRequireJs(module: ModuleFacts): boolean {
  const { use, requires } = module;
  return namesJs(module) || use.reachesLoad !== undefined || requires.computed.some(({ prefix }) => !prefix);
}

/** Whether `require` finds this without a file. */
export function isBuiltIn({ paths, facts }: ModuleFacts, name: string): boolean {
  const comesWithJit =
    facts.dialect.version === "jit" && /^(ffi|jit\.opt|string\.buffer|table\.(new|clear))$/.test(name);
  return name === "js" || comesWithJit || paths.isLibrary(name);
}

/** A script takes the command's arguments in `...`, where a library takes its own name. */
export function isScript({ facts, paths, outlines }: ModuleFacts): boolean {
  const last = facts.chunk.body.statements.at(-1);
  const value = last?.type === "Return" ? last.values[0] : undefined;
  if (value?.type !== "Call") return outlines.result === undefined;
  return value.arguments.at(-1)?.type === "Vararg" && paths.of(value.callee) !== "require";
}
