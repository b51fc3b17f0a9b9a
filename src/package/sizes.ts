// `moonlift build --sizes`: shares out the bytes of a package's modules among its sources, by their source maps.

import { SourceMapConsumer } from "source-map";
import { describeCosts, partOfMoonlift } from "../link/program/costs.ts";
import type { OutputFile } from "./output.ts";
import { generated } from "./program-files.ts";

/** What is generated for a Lua file, such as its sites, has no origin or that file's name with an ending. */
function partOf(source: string | null): string {
  if (source === null) return "descriptions of sites, and set-up";
  if (!source.startsWith(generated)) return decodeURIComponent(source);
  const path = source.slice(generated.length);
  return path.includes("/") && !path.includes(".lua") ? partOfMoonlift(path) : partOf(null);
}

function* costsIn(code: string, map: string): Generator<[string, number]> {
  const lines = code.split("\n");
  const starts: [line: number, column: number, source: string | null][] = [];
  new SourceMapConsumer(JSON.parse(map)).eachMapping(({ generatedLine, generatedColumn, source }) =>
    starts.push([generatedLine, generatedColumn, source]),
  );
  let mapped = 0;
  for (const [index, [line, column, source]] of starts.entries()) {
    const [nextLine, nextColumn] = starts[index + 1] ?? [];
    const bytes = (nextLine === line ? nextColumn : lines[line - 1].length) - column;
    mapped += bytes;
    yield [partOf(source), bytes];
  }
  yield ["line ends and indentation", code.length - mapped];
}

export function describeSizes(files: OutputFile[]): string {
  const texts = new Map(files.map(({ name, content }) => [name, String(content)]));
  const scripts = [...texts].filter(([name]) => name.endsWith(".js") && texts.has(`${name}.map`));
  return describeCosts(
    scripts.flatMap(([name, code]) => [...costsIn(code, texts.get(`${name}.map`) as string)]),
  );
}
