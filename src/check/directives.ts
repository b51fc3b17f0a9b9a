// Reads the comments that steer the checks: `-- moonlift: ignore [CODES]`, `-- moonlift: globals NAMES` and luacheck's.

import type { ParsedFile, Problem } from "./finding.ts";
import { luacheckOptions, startsLine } from "./luacheck-comments.ts";
import { luacheckSilences } from "./luacheck-filter.ts";

interface Directives {
  globals: string[];
  silences(problem: Problem): boolean;
}

export function readDirectives(file: ParsedFile): Directives {
  const { comments, source } = file.chunk;
  const globals: string[] = [];
  /** The codes silenced on each line. None stands for all. */
  const silenced = new Map<number, string[]>();
  for (const comment of comments) {
    const directive = /^\s*moonlift:\s*(ignore|globals|read_globals)\b([^(]*)/.exec(comment.text);
    if (!directive) continue;
    const [, verb, rest] = directive;
    const words = rest.split("--")[0].match(/[^\s,]+/g) ?? [];
    if (verb !== "ignore") globals.push(...words);
    else silenced.set(startsLine(source, comment) ? comment.line + 1 : comment.line, words);
  }
  const luacheck = luacheckOptions(file);
  const silences = (problem: Problem) => {
    const { line } = problem.span;
    const codes = silenced.get(line);
    if (codes && (codes.length === 0 || codes.includes(problem.code))) return true;
    const holding = luacheck.filter(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine);
    return luacheckSilences(
      holding.map(({ options }) => options),
      problem,
    );
  };
  return { globals, silences };
}
