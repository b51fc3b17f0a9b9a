// What the checks report, and the view of a file that they all work on.

import type { Scopes } from "../analysis/scopes/scope-facts.ts";
import type { Chunk, Span } from "../syntax/ast.ts";

export type FindingCode =
  | "syntax-error"
  | "not-lua"
  | "undefined-variable"
  | "undefined-function"
  | "unknown-field"
  | "unused-local"
  | "too-few-arguments"
  | "too-many-arguments";

export interface Finding {
  filename: string;
  /** Lines and columns count from 1, columns in UTF-16 units. The end is just past the last character. */
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  code: FindingCode;
  message: string;
  hint?: string;
  /** The source line above carets. Empty for a file that is not text. */
  frame: string;
}

/** A finding before it is placed in its file. Its texts are byte strings. */
export interface Problem {
  code: FindingCode;
  span: Span;
  message: string;
  hint?: string;
  /** luacheck's code for the same problem, the variable that it blames, and the path of a global or its field. */
  luacheck?: { code: string; name: string; path?: string };
}

export interface ParsedFile {
  filename: string;
  chunk: Chunk;
  scopes: Scopes;
}
