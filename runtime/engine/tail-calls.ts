// JavaScriptCore has proper tail calls, so `return f()` takes the caller's frame off the stack. The levels of Lua's
// stack are read from those frames.

/** `return keepingFrame(f())` makes an ordinary call of `f`. */
export function keepingFrame<Result>(result: Result): Result {
  return result;
}
