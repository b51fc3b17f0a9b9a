// Guesses the name that a misspelt one was meant to be.

import leven from "leven";
import type { Name } from "../syntax/ast.ts";
import { contains } from "../syntax/walk.ts";
import type { ParsedFile } from "./finding.ts";

/** Of equally close candidates, the first wins. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const letters = (word: string) => [...word].sort().join("");
  let best: string | undefined;
  let limit = name.length < 3 ? 0 : name.length < 6 ? 1 : 2;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > limit) continue;
    const edits = leven(name.toLowerCase(), candidate.toLowerCase());
    // Two letters that changed places are one slip.
    const slips = edits === 2 && letters(name) === letters(candidate) ? 1 : edits;
    if (slips > limit) continue;
    best = candidate;
    limit = slips - 1;
  }
  return best && `did you mean '${best}'?`;
}

/** The locals that are visible at a use. */
export function localsAround(use: Name, { scopes }: ParsedFile): string[] {
  const names: string[] = [];
  for (const [block, variables] of scopes.declarations) {
    if (!contains(block, use)) continue;
    for (const { name, declaration } of variables)
      if (!declaration || declaration.end <= use.start) names.push(name);
  }
  return names;
}
