// Reads the comments that steer the checks: `-- moonlift: ignore [CODES]` and `-- moonlift: globals NAMES`.

import type { Chunk } from "../syntax/ast.ts";
import type { Problem } from "./finding.ts";

interface Directives {
  globals: string[];
  silences(problem: Problem): boolean;
}

export function readDirectives({ comments, source }: Chunk): Directives {
  const globals: string[] = [];
  /** The codes silenced on each line. None stands for all. */
  const silenced = new Map<number, string[]>();
  for (const { text, start, line } of comments) {
    const directive = /^\s*(moonlift|luacheck):\s*(ignore|globals|read_globals)\b([^(]*)/.exec(text);
    if (!directive) continue;
    const [, tool, verb, rest] = directive;
    const words = rest.split("--")[0].match(/[^\s,]+/g) ?? [];
    if (verb !== "ignore") globals.push(...words);
    // What follows luacheck's `ignore` is in its own terms.
    else silenced.set(startsLine(source, start) ? line + 1 : line, tool === "moonlift" ? words : []);
  }
  const silences = ({ span, code }: Problem) => {
    const codes = silenced.get(span.line);
    return codes !== undefined && (codes.length === 0 || codes.includes(code));
  };
  return { globals, silences };
}

function startsLine(source: string, offset: number): boolean {
  let before = offset - 1;
  while (source[before] === " " || source[before] === "\t") before--;
  return before < 0 || source[before] === "\n" || source[before] === "\r";
}
