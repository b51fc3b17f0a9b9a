// Prints ESTree together with its source map. `source-map` stays at 0.6, since later versions import Node's `url`,
// which a bundle for a browser cannot resolve.

import type { Program } from "estree";
import { type Mapping, SourceMapGenerator } from "source-map";
import { encodeText } from "../../runtime/interop/text.ts";
import { type LineIndex, sourceText } from "../syntax/source.ts";
import { type AddMapping, printMapped } from "./mappings.ts";

export interface SourceMap {
  version: 3;
  file?: string;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

interface Original {
  filename: string;
  bytes: string;
  lines: LineIndex;
}

/**
 * DevTools sets a breakpoint at every piece of code that comes from its place, and would stop again within a statement
 * such as `print(x)`. So a place that has begun a line of code is used once, and after that the next byte stands in.
 */
function usingStartsOnce(addMapping: AddMapping): AddMapping {
  const starts = new Set<number | undefined>();
  let lastLine = 0;
  return (line, column, origin, name) => {
    addMapping(line, column, origin !== undefined && starts.has(origin) ? origin + 1 : origin, name);
    if (line !== lastLine) starts.add(origin);
    lastLine = line;
  };
}

export function printWithMap(
  program: Program,
  { filename, bytes, lines }: Original,
  isForDebugger = false,
): { code: string; map: SourceMap } {
  const writer = new SourceMapGenerator();
  const addMapping: AddMapping = (line, column, origin, name) => {
    const generated = { line, column };
    writer.addMapping(
      origin === undefined
        ? ({ generated } as Mapping)
        : { generated, source: filename, original: lines.position(origin), name },
    );
  };
  const code = printMapped(program, isForDebugger ? usingStartsOnce(addMapping) : addMapping);
  const { names, mappings } = JSON.parse(writer.toString()) as SourceMap;
  return {
    code,
    map: { version: 3, sources: [filename], sourcesContent: [sourceText(bytes)], names, mappings },
  };
}

/** The comment by which a script carries its own map. */
export function inlineMapComment(map: SourceMap): string {
  const json = btoa(encodeText(JSON.stringify(map)));
  // In two parts, so that no tool takes this line for the map of this file.
  return `//# sourceMapping${"URL"}=data:application/json;charset=utf-8;base64,${json}\n`;
}

/** A map's sources are URLs, in which a file name's `#`, `?` and `%` would mean something else. */
export function sourceUrl(path: string): string {
  return path.replace(/[#?%]/g, encodeURIComponent);
}
