// Recognises that the engine has run out of stack or of memory. No standard says how it reports either.

/**
 * V8 and JavaScriptCore throw a `RangeError`, and SpiderMonkey an `InternalError`. V8 throws a `SyntaxError` if it
 * was compiling a regular expression, which is also why none is used here.
 */
export function isStackOverflow({ message }: Error): boolean {
  return (
    message.includes("call stack size exceeded") ||
    message === "too much recursion" ||
    message.endsWith(": Stack overflow")
  );
}

/** A string, an array or a map that would be too long. */
export function isTooLarge(error: Error): boolean {
  return error instanceof RangeError || error.name === "InternalError";
}
