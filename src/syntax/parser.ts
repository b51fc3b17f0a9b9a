// Parses a byte string into a syntax tree. Errors that need to know the scopes come from their analysis.

import type { Chunk } from "./ast.ts";
import { type Dialect, dialectOf, type LuaVersion } from "./dialect.ts";
import { StatementParser } from "./statement-parser.ts";
import { LuaSyntaxError } from "./syntax-error.ts";

const laterVersions: Record<LuaVersion, LuaVersion[]> = {
  "5.1": ["5.2", "jit", "5.3", "5.4"],
  jit: ["5.2", "5.3", "5.4"],
  "5.2": ["5.3", "5.4"],
  "5.3": ["5.4"],
  "5.4": [],
};

export function parseChunk(bytes: string, dialect: Dialect): Chunk {
  try {
    return new StatementParser(bytes, dialect).chunk();
  } catch (error) {
    if (error instanceof LuaSyntaxError) error.hint ??= dialectHint(bytes, dialect);
    throw error;
  }
}

function dialectHint(bytes: string, dialect: Dialect): string | undefined {
  const accepting = laterVersions[dialect.version].filter((version) => parses(bytes, dialectOf(version)));
  if (accepting.length === 0) return undefined;
  return `this syntax is from a later Lua: use ${accepting.map((version) => `--lua ${version}`).join(" or ")}`;
}

function parses(bytes: string, dialect: Dialect): boolean {
  try {
    new StatementParser(bytes, dialect).chunk();
    return true;
  } catch (error) {
    if (error instanceof LuaSyntaxError) return false;
    throw error;
  }
}
