// Writes a source map while the code is being printed.

import type { Program } from "estree";
import { encode } from "source-map/lib/base64-vlq.js";
import { type LineIndex, sourceText } from "../syntax/source.ts";
import { type Mappings, nowhere } from "./output.ts";
import { printMapped } from "./print.ts";
import { TextBuffer } from "./text-buffer.ts";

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

const [comma, semicolon, sameSource] = [...",;A"].map((text) => text.charCodeAt(0));

/** Most distances take one digit. */
const largestDigit = 15;
const digits = Array.from({ length: 2 * largestDigit + 1 }, (_, index) =>
  encode(index - largestDigit).charCodeAt(0),
);

/** Mappings arrive in order, so each is encoded at once. `SourceMapGenerator` would keep them all to sort them. */
class MapWriter implements Mappings {
  private readonly original: Original;
  private readonly mappings = new TextBuffer();
  private readonly names = new Map<string, number>();
  private isLineEmpty = true;
  /** Each field is written as its distance from the last one of its kind. */
  private readonly last = { generatedColumn: 0, line: 1, column: 0, name: 0 };

  constructor(original: Original) {
    this.original = original;
  }

  endLine(): void {
    this.mappings.writeUnit(semicolon);
    this.last.generatedColumn = 0;
    this.isLineEmpty = true;
  }

  add(generatedColumn: number, origin: number, name: string | undefined): void {
    const { mappings, last, names } = this;
    if (!this.isLineEmpty) mappings.writeUnit(comma);
    this.isLineEmpty = false;
    this.number(generatedColumn - last.generatedColumn);
    last.generatedColumn = generatedColumn;
    if (origin === nowhere) return;

    const { line, column } = this.original.lines.position(origin);
    mappings.writeUnit(sameSource);
    this.number(line - last.line);
    this.number(column - last.column);
    last.line = line;
    last.column = column;
    if (name === undefined) return;

    const index = names.get(name) ?? names.size;
    if (index === names.size) names.set(name, index);
    this.number(index - last.name);
    last.name = index;
  }

  private number(value: number): void {
    if (Math.abs(value) <= largestDigit) this.mappings.writeUnit(digits[value + largestDigit]);
    else this.mappings.write(encode(value));
  }

  finish(): SourceMap {
    return {
      version: 3,
      sources: [this.original.filename],
      sourcesContent: [sourceText(this.original.bytes)],
      names: [...this.names.keys()],
      mappings: this.mappings.toString(),
    };
  }
}

export function printWithMap(program: Program, original: Original): { code: string; map: SourceMap } {
  const writer = new MapWriter(original);
  return { code: printMapped(program, writer), map: writer.finish() };
}

/** The comment by which a script carries its own map. */
export function inlineMapComment(map: SourceMap): string {
  const utf8 = new TextBuffer();
  for (const byte of new TextEncoder().encode(JSON.stringify(map))) utf8.writeUnit(byte);
  // In two parts, so that no tool takes this line for the map of this file.
  return `//# sourceMapping${"URL"}=data:application/json;charset=utf-8;base64,${btoa(utf8.toString())}\n`;
}

/** A map's sources are URLs, in which a file name's `#`, `?` and `%` would mean something else. */
export function sourceUrl(path: string): string {
  return path.replace(/[#?%]/g, encodeURIComponent);
}
