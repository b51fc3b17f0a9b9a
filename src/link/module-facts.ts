// What is known of a chunk as a module: what it requires, what it uses and what it returns.

import { encodeText } from "../../runtime/interop/text.ts";
import { GlobalPaths } from "../analysis/capabilities/global-paths.ts";
import { findLibraryUse, type LibraryUse } from "../analysis/capabilities/library-use.ts";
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
  const name = encodeText(readableName);
  const paths = new GlobalPaths(facts.scopes, standardLibrary(facts.dialect.version));
  return {
    filename,
    name,
    facts,
    paths,
    use: findLibraryUse(facts, paths),
    requires: findRequires(facts.chunk, paths, name),
    outlines: new Outlines(facts.chunk, paths),
  };
}

/** Whether `require` finds this without a file. */
export function isBuiltIn({ paths, facts }: ModuleFacts, name: string): boolean {
  const comesWithJit = facts.dialect.version === "jit" && /^(ffi|jit\.opt|table\.(new|clear))$/.test(name);
  return name === "js" || comesWithJit || paths.isLibrary(name);
}

/** A script takes the command's arguments in `...`, where a library takes its own name. */
export function isScript({ facts, paths, outlines }: ModuleFacts): boolean {
  const last = facts.chunk.body.statements.at(-1);
  const value = last?.type === "Return" ? last.values[0] : undefined;
  if (value?.type !== "Call") return outlines.result === undefined;
  return value.arguments.at(-1)?.type === "Vararg" && paths.of(value.callee) !== "require";
}
