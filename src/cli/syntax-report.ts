// How every command shows a syntax error.

import type { LuaSyntaxError } from "../syntax/syntax-error.ts";

/** `file:line:col: message`, the source line with a caret, and a hint if there is one. */
export function describeSyntaxError({
  message,
  frame,
  hint,
}: Pick<LuaSyntaxError, "message" | "frame" | "hint">): string {
  return [message, frame, hint && `hint: ${hint}`].filter(Boolean).join("\n");
}
