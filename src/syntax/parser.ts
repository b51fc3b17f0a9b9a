// Parses a byte string into a syntax tree. Errors that need to know the scopes come from their analysis.

import * as uses from "../../runtime/uses.ts";
import type { LuaVersion } from "../../runtime/versions.ts";
import type { Chunk } from "./ast.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { StatementParser } from "./statement-parser.ts";
import { LuaSyntaxError } from "./syntax-error.ts";
import type { TokenKind } from "./tokens.ts";

const laterVersions: Record<LuaVersion, LuaVersion[]> = {
  "5.1": ["5.2", "jit", "5.3", "5.4", "5.5"],
  jit: ["5.2", "5.3", "5.4", "5.5"],
  "5.2": ["5.3", "5.4", "5.5"],
  "5.3": ["5.4", "5.5"],
  "5.4": ["5.5"],
  "5.5": [],
};

export function parseChunk(bytes: string, dialect: Dialect): Chunk {
  try {
    return new StatementParser(bytes, dialect).chunk();
  } catch (error) {
    if (uses.toolchain && error instanceof LuaSyntaxError) error.hint ??= dialectHint(bytes, dialect);
    throw error;
  }
}

/** The statements before the first syntax error, as if the blocks that are open there had been closed. */
export function parseUpToError(bytes: string, dialect: Dialect): Chunk | undefined {
  const parser = attempt(() => new StatementParser(bytes, dialect));
  attempt(() => parser?.chunk());
  const close = (prefix: string) => attempt(() => new PrefixParser(prefix, dialect).chunk());
  return (parser?.at("<eof>") && close(bytes)) || close(bytes.slice(0, parser?.statementStart));
}

class PrefixParser extends StatementParser {
  override expectClosing(kind: TokenKind, opener: TokenKind, line: number): void {
    if (!this.at("<eof>")) super.expectClosing(kind, opener, line);
  }
}

function dialectHint(bytes: string, dialect: Dialect): string | undefined {
  const flags = laterVersions[dialect.version]
    .filter((version) => attempt(() => new StatementParser(bytes, dialectOf(version)).chunk()))
    .map((version) => `--lua ${version}`);
  return flags.length > 0 ? `this syntax is from a later Lua: use ${flags.join(" or ")}` : undefined;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof LuaSyntaxError) return undefined;
    throw error;
  }
}
