// Shows a place in the source: its line and column, and the line itself above a caret.

import { LineIndex, sourceText } from "./source.ts";

export interface Place {
  line: number;
  /** From 1, in UTF-16 units. */
  column: number;
  endLine: number;
  endColumn: number;
  /** Two lines: the numbered source line, and carets under the place. */
  frame: string;
}

/** How many characters a frame shows on each side of the place. */
const reach = 80;

/** Keeps control characters, which could drive a terminal, out of a message. */
export function printable(text: string): string {
  return text.replace(/[^\t -~\xa0-\uffff]/g, "\ufffd");
}

export class SourceFrames {
  readonly #index: LineIndex;
  readonly #lines: string[];

  constructor(bytes: string) {
    this.#index = new LineIndex(bytes);
    this.#lines = sourceText(bytes).split(/\r?\n/);
  }

  place(start: number, end = start): Place {
    const { line, column } = this.#index.position(start);
    const last = this.#index.position(end);
    const text = this.#lines[line - 1];
    const before = (column > reach ? "…" : "") + text.slice(Math.max(0, column - reach), column);
    const after = text.slice(column, column + reach) + (text.length > column + reach ? "…" : "");
    const width = Math.min((last.line === line ? last.column : text.length) - column, reach);
    const gutter = " ".repeat(String(line).length);
    const marker = before.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(1, width));
    return {
      line,
      column: column + 1,
      endLine: last.line,
      endColumn: last.column + 1,
      frame: ` ${line} | ${printable(before + after)}\n ${gutter} | ${marker}`,
    };
  }
}
