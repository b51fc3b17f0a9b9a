// Finds mistakes in Lua files without running them.

import type { LuaVersion } from "../../runtime/versions.ts";
import { analyseSource } from "../analysis/scopes/scopes.ts";
import { type Dialect, dialectOf } from "../syntax/dialect.ts";
import { printable, SourceFrames } from "../syntax/frame.ts";
import { NotLuaTextError, readableText, sourceBytes } from "../syntax/source.ts";
import { LuaSyntaxError } from "../syntax/syntax-error.ts";
import { argumentProblems } from "./arguments.ts";
import { readDirectives } from "./directives.ts";
import type { Finding, ParsedFile, Problem } from "./finding.ts";
import { Imports } from "./imports.ts";
import { Signatures } from "./signatures.ts";
import { Slots } from "./slots.ts";
import { standardLibrary } from "./standard-library.ts";
import { UndefinedNames } from "./undefined-names.ts";
import { unusedLocalProblems } from "./unused-locals.ts";

export interface CheckedFile {
  filename: string;
  source: string | Uint8Array;
}

export interface CheckOptions {
  /** The name of a single source. */
  filename?: string;
  lua?: LuaVersion;
  /** What the host defines: globals such as `love`, and fields of standard libraries such as `table.clone`. */
  globals?: readonly string[];
}

/** Checks one source, or several files as one program. Findings come by file, then by position. */
export function check(
  input: string | Uint8Array | readonly CheckedFile[],
  options: CheckOptions = {},
): Finding[] {
  const { filename = "input.lua", lua, globals = [] } = options;
  const dialect = dialectOf(lua);
  const isSingle = typeof input === "string" || ArrayBuffer.isView(input);
  if (!isSingle && !Array.isArray(input)) {
    throw new TypeError("check takes a string, a Uint8Array, or an array of { filename, source }");
  }
  const outcomes = (isSingle ? [{ filename, source: input }] : input).map((file) => parseFile(file, dialect));
  const files = outcomes.filter((outcome) => "chunk" in outcome);
  const slots = new Slots(files);
  const library = standardLibrary(dialect.version);
  const signatures = new Signatures(slots, library);
  const undefinedNames = new UndefinedNames(slots, new Imports(files, slots, library), dialect.version);
  return outcomes.flatMap((file) => {
    if (!("chunk" in file)) return file;
    const directives = readDirectives(file);
    const problems = [
      ...undefinedNames.problems(file, new Set([...globals, ...directives.globals])),
      ...argumentProblems(file, signatures),
      ...unusedLocalProblems(file),
    ];
    return place(
      file.filename,
      file.chunk.source,
      problems.filter((problem) => !directives.silences(problem)),
    );
  });
}

function parseFile({ filename, source }: CheckedFile, dialect: Dialect): ParsedFile | Finding[] {
  let bytes = "";
  try {
    bytes = sourceBytes(source);
    return { filename, ...analyseSource(bytes, dialect) };
  } catch (error) {
    if (error instanceof NotLuaTextError) {
      const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
      return [{ filename, ...start, code: "not-lua", message: error.message, frame: "" }];
    }
    if (!(error instanceof LuaSyntaxError)) throw error;
    const { offset, line, message, hint } = error;
    const [finding] = place(filename, bytes, [
      { code: "syntax-error", span: { start: offset, end: offset, line }, message: "", hint },
    ]);
    return [{ ...finding, message }];
  }
}

function place(filename: string, bytes: string, problems: Problem[]): Finding[] {
  if (problems.length === 0) return [];
  const frames = new SourceFrames(bytes);
  const readable = (text: string) => printable(readableText(text));
  return problems
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ code, span, message, hint }) => {
      const { frame, ...range } = frames.place(span.start, span.end);
      return {
        filename,
        ...range,
        code,
        message: readable(message),
        ...(hint && { hint: readable(hint) }),
        frame,
      };
    });
}
