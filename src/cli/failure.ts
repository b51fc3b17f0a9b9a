// What a command says when it fails: the cause, and a stack only for a fault in Moonlift itself.

import { CommandError } from "../files.ts";
import { RequireError } from "../link/resolver.ts";
import { NotLuaTextError } from "../syntax/source.ts";
import { LuaSyntaxError } from "../syntax/syntax-error.ts";
import { describeSyntaxError } from "./syntax-report.ts";

export function describeFailure(error: unknown): string {
  if (error instanceof LuaSyntaxError || error instanceof RequireError) return describeSyntaxError(error);
  if (error instanceof CommandError && error.cause)
    return `${error.message}: ${describeFailure(error.cause)}`;
  if (error instanceof CommandError || error instanceof NotLuaTextError) return error.message;
  return `internal error: ${error instanceof Error ? error.stack : error}`;
}
