// Runs the passes over a parsed chunk, and lowers it as they have decided.

import type { Facts, Plan } from "../analysis/facts.ts";
import type { Profile } from "../analysis/profile.ts";
import { type LoweredChunk, lowerChunk } from "../lower/chunk.ts";
import type { Chunk } from "../syntax/ast.ts";
import type { Dialect } from "../syntax/dialect.ts";
import { decidingPasses, findingPasses, type Passes } from "./passes.ts";

function run<Known, Found>(passes: Passes<Known, Found>, input: Omit<Known, keyof Found>): Known {
  const known = { ...input } as Known & Found;
  for (const name in passes) (known as Found)[name] = passes[name](known);
  return known;
}

/** Throws a `LuaSyntaxError` for what only scopes can show, such as a `goto` without its label. */
export function analyse(chunk: Chunk, dialect: Dialect, profile: Profile): Facts {
  return run(findingPasses, { chunk, dialect, profile });
}

export function plan(facts: Facts, profile = facts.profile): Plan {
  return run(decidingPasses, { ...facts, profile });
}

export function lower(facts: Facts, profile = facts.profile): LoweredChunk {
  return lowerChunk(plan(facts, profile));
}
