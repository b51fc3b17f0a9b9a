// JavaScriptCore has proper tail calls, so `return f()` takes the caller's frame off the stack. The levels of Lua's
// stack are read from those frames.

import { runningCalls } from "./call-stack.ts";

/** `return keepingFrame(f())` makes an ordinary call of `f`. */
export function keepingFrame<Result>(result: Result): Result {
  return result;
}

let dropsFrames: boolean | undefined;

export function hasProperTailCalls(): boolean {
  const probe = { caller: () => runningCalls(8) };
  dropsFrames ??= !probe
    .caller()[0]
    .slice(0)
    .some(({ name }) => name === "caller");
  return dropsFrames;
}
