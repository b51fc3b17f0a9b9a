// Decides whether a script must run as a task that can await, which is slower than running it plainly.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodeText } from "../../../runtime/interop/text.ts";
import { packageField } from "../../../runtime/lib/package/require.ts";
import { toText } from "../../../runtime/operators/concatenation.ts";

/** `require "a"`, `require("a")`, `pcall(require, "a")` and `dofile "a.lua"`. A wrong guess costs only speed. */
const mention = /\b(require|dofile)\s*[(,]?\s*(?:["']|\[\[)([^"'\]\n]+)/g;
const lineComment = /^[ \t]*--.*/gm;

function readIfPresent(file: string): string | undefined {
  try {
    return readFileSync(decodeText(file), "latin1");
  } catch {
    return undefined;
  }
}

/** Whether a script, or a file that it names, requires `js`. Scripts often add their own folder to the path. */
export function mentionsJs(text: string, file: string): boolean {
  const folder = dirname(file);
  const templates = [
    ...(toText(packageField("path")) ?? "").split(";"),
    ...["?.lua", "?/init.lua"].map((template) => join(folder, template)),
  ];
  const seen = new Set<string>();
  const sources = [text];
  for (const source of sources) {
    for (const [, loader, name] of source.replace(lineComment, "").matchAll(mention)) {
      if (name === "js" || name.startsWith("js:")) return true;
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
  return false;
}
