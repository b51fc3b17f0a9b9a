// The traceback of an error that ends a built command, from the engine's stack and the bundle's source map.

import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";

/** A twin is followed by the generator's `next`, by `enter`, and by its own function, which would show twice. */
const twinWrappers = /^.*\.next \(<anonymous>\)\n.*\n(?!.*\.lua:).*$/gm;

function readMap(bundle: string): SourceMap | undefined {
  try {
    return new SourceMap(JSON.parse(readFileSync(new URL(`${bundle}.map`), "utf8")));
  } catch {
    // A command works without its map, and then shows only the frames that name their Lua file themselves.
    return undefined;
  }
}

/** `bundle` is the URL of the running file. Empty if no frame is known to be Lua's. */
export function mappedTraceback(stack: string, bundle: string): string {
  const map = readMap(bundle);
  const frames = stack.replace(twinWrappers, "").matchAll(/^ +at (?:[^(\n]* \()?(.*):(\d+):(\d+)\)?$/gm);
  const places = [...frames].flatMap(([, file, line, column]) => {
    if (file !== bundle) return file.endsWith(".lua") ? [`\n\t${file}:${line}`] : [];
    const entry = map?.findEntry(Number(line) - 1, Number(column) - 1);
    if (!entry || !("originalSource" in entry) || !entry.originalSource?.endsWith(".lua")) return [];
    return [`\n\t${decodeURIComponent(entry.originalSource)}:${entry.originalLine + 1}`];
  });
  return places.length === 0 ? "" : `\nstack traceback:${places.join("")}`;
}
