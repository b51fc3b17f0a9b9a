// The traceback of an error that ends a built command, from the engine's stack and the bundle's source map.

import { readFileSync } from "node:fs";
import { SourceMap, type SourceMapping } from "node:module";

interface Place {
  file: string;
  line: number;
  isInBundle: boolean;
}

function readMap(bundle: string): SourceMap | undefined {
  try {
    return new SourceMap(JSON.parse(readFileSync(new URL(`${bundle}.map`), "utf8")));
  } catch {
    // A command works without its map, and then shows only the frames that name their Lua file themselves.
    return undefined;
  }
}

/** The frames of the script, without those of the command that has started it. */
function placesIn(stack: string, bundle: string): Place[] {
  const map = readMap(bundle);
  const places: Place[] = [];
  for (const [, file, line, column] of stack.matchAll(/^ +at (?:[^(\n]* \()?(.*):(\d+):(\d+)\)?$/gm)) {
    const entry = file === bundle ? map?.findEntry(Number(line) - 1, Number(column) - 1) : undefined;
    const { originalSource, originalLine } = (entry ?? {}) as SourceMapping;
    if (originalSource?.endsWith("/node-command.js")) break;
    places.push(
      originalSource
        ? { file: decodeURIComponent(originalSource), line: originalLine + 1, isInBundle: true }
        : { file, line: Number(line), isInBundle: false },
    );
  }
  return places;
}

/** A twin is followed by `begin` or `enter`, and then by its own function, which would show twice. */
function leadsToTwin(places: Place[], index: number): boolean {
  const twin = places[index - 2];
  return twin?.isInBundle && twin.file.endsWith(".lua") && places[index - 1].file.endsWith("/suspension.js");
}

/** `bundle` is the URL of the running file. Empty if no frame is known to be Lua's. */
export function mappedTraceback(stack: string, bundle: string): string {
  const lines = placesIn(stack, bundle)
    .filter(({ file }, index, places) => file.endsWith(".lua") && !leadsToTwin(places, index))
    .map(({ file, line }) => `\n\t${file}:${line}`);
  return lines.length === 0 ? "" : `\nstack traceback:${lines.join("")}`;
}
