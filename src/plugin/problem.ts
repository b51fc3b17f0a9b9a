// Something wrong in a Lua file, in a form that each bundler can turn into its own.

import { RequireError } from "../link/resolver.ts";
import { NotLuaTextError } from "../syntax/source.ts";
import { LuaSyntaxError } from "../syntax/syntax-error.ts";

export interface Problem {
  /** The absolute path. */
  file: string;
  /** With `file:line:column: ` in front. */
  message: string;
  /** Without it. */
  reason: string;
  /** Absent when the file is no Lua text at all. Both numbers count from 1. */
  place?: { line: number; column: number; frame: string };
}

/** Anything that is not the fault of the Lua file is thrown again. */
export function problemOf(error: unknown, file: string): Problem {
  if (error instanceof NotLuaTextError) return { file, message: error.message, reason: error.message };
  if (!(error instanceof LuaSyntaxError || error instanceof RequireError)) throw error;
  const { filename, line, column = 1, frame = "" } = error;
  const hint = error instanceof LuaSyntaxError && error.hint ? `\nhint: ${error.hint}` : "";
  const message = error.message + hint;
  const reason = message.slice(`${filename}:${line}:${column}: `.length);
  return { file, message, reason, place: { line, column, frame } };
}

/** For tools that show an error's text and nothing more. The compiler's own stack would only be noise. */
export function problemAsError({ file, message, place }: Problem): Error {
  const error = new SyntaxError(place ? `${message}\n${place.frame}` : message);
  error.stack = `${error}\n    at ${file}:${place?.line ?? 1}:${place?.column ?? 1}`;
  return error;
}
