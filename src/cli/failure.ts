// What a command says when it fails: the cause, and a stack only for a fault in Moonlift itself.

import { getSystemErrorMap } from "node:util";
import { NotLuaTextError } from "../syntax/source.ts";
import { LuaSyntaxError } from "../syntax/syntax-error.ts";
import { describeSyntaxError } from "./syntax-report.ts";

/** A failure whose message says all that the user needs. */
export class CommandError extends Error {}

/** Runs a file operation. Its failure becomes `cannot read a.lua: no such file or directory`, say. */
export function withFile<Result>(verb: string, path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new CommandError(`cannot ${verb} ${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
  }
}

export function describeFailure(error: unknown): string {
  if (error instanceof LuaSyntaxError) return describeSyntaxError(error);
  if (error instanceof CommandError || error instanceof NotLuaTextError) return error.message;
  return `internal error: ${error instanceof Error ? error.stack : error}`;
}
