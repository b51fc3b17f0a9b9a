// The error for source that Lua refuses to compile.

import { printable, SourceFrames } from "./frame.ts";
import { readableText } from "./source.ts";

export class LuaSyntaxError extends Error {
  override name = "LuaSyntaxError";
  /** Lua's own words, as a byte string. */
  readonly reason: string;
  /**
   * The line that Lua reports. It can lie after the cause: a bad `goto` is noticed where its function ends.
   * `locateErrors` moves it to the line of `offset`.
   */
  line: number;
  /** Byte offset of the cause. */
  readonly offset: number;
  hint?: string;
  /** `locateErrors` fills in this and the fields below. */
  filename?: string;
  /** From 1. */
  column?: number;
  /** The source line above a caret. */
  frame?: string;

  constructor(reason: string, line: number, offset: number, hint?: string) {
    super(readableReason(reason));
    this.reason = reason;
    this.line = line;
    this.offset = offset;
    this.hint = hint;
  }
}

/** A reason quotes a token, which can be a string of any size: show one short line of it. */
function readableReason(reason: string): string {
  const text = readableText(reason);
  const shown = text.slice(0, 200).split("\n", 1)[0];
  return printable(shown.length < text.length ? `${shown}…'` : shown);
}

/** Runs `action`, and tells a syntax error that it throws where in the file it is. */
export function locateErrors<T>(filename: string, bytes: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof LuaSyntaxError) || error.filename !== undefined) throw error;
    const { line, column, frame } = new SourceFrames(bytes).place(error.offset);
    const message = `${filename}:${line}:${column}: ${error.message}`;
    const stack = error.stack?.replace(error.message, () => message);
    throw Object.assign(error, { message, stack, filename, line, column, frame });
  }
}
