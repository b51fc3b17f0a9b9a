// Looks at the files that a script names before it starts, for the two things that cannot be arranged later: a task
// in which it can await, and an `_ENV` that a `setfenv` in one file can change in the functions of all the others.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Reflection } from "../../../runtime/calls/sites.ts";
import { ifPossible } from "../../../runtime/engine/if-possible.ts";
import { decodeText } from "../../../runtime/interop/text.ts";
import { packageField } from "../../../runtime/lib/package/require.ts";
import { toText } from "../../../runtime/operators/concatenation.ts";
import { current } from "../../../runtime/state.ts";
import { Demands } from "../../analysis/reflection/demands.ts";
import { strongest } from "../../analysis/reflection/reflection.ts";
import { analyseScopes, parseSource } from "../../analysis/scopes/scopes.ts";
import { dialectOf } from "../../syntax/dialect.ts";
import { sourceOfFile } from "../../syntax/source.ts";

/** `require "a"`, `require("a")`, `pcall(require, "a")` and `dofile "a.lua"`. A wrong guess costs only speed. */
const mention = /\b(require|dofile)\s*[(,]?\s*(?:["']|\[\[)([^"'\]\n]+)/g;
const lineComment = /^[ \t]*--.*/gm;

function readIfPresent(file: string): string | undefined {
  const path = decodeText(file);
  // Most candidates are missing, and an exception costs many times what the question does.
  return existsSync(path) ? ifPossible(() => readFileSync(path, "latin1")) : undefined;
}

/** What a shim in this file needs of the others. */
function needOfShim(text: string): Reflection | undefined {
  const dialect = dialectOf(current.state.version);
  // Parsing is dear, and a file without these words cannot be one.
  if (!dialect.hasEnvironmentVariable || !text.includes("getupvalue") || !text.includes("_ENV"))
    return undefined;
  const scopes = ifPossible(() => analyseScopes(parseSource(sourceOfFile(text), dialect), dialect));
  return scopes && new Demands(scopes, dialect, false).needOfShim();
}

/** Scripts often add their own folder to the path. */
export function lookAhead(text: string, file: string): { requiresJs: boolean; reflection?: Reflection } {
  const folder = dirname(file);
  const templates = [
    ...(toText(packageField("path")) ?? "").split(";"),
    ...["?.lua", "?/init.lua"].map((template) => join(folder, template)),
  ];
  const seen = new Set<string>();
  const sources = [text];
  for (const source of sources) {
    for (const [, loader, name] of source.replace(lineComment, "").matchAll(mention)) {
      if (seen.has(name)) continue;
      seen.add(name);
      const stem = name.replaceAll(".", "/");
      const files =
        loader === "dofile" ? [name] : templates.map((template) => template.split("?").join(stem));
      for (const candidate of files) {
        const found = readIfPresent(candidate);
        if (found === undefined) continue;
        sources.push(found);
        break;
      }
    }
  }
  return {
    requiresJs: [...seen].some((name) => name === "js" || name.startsWith("js:")),
    reflection: strongest(...sources.map(needOfShim)),
  };
}
