// For work that can be done without: a facility that this engine lacks, or a cache that is missing or read-only.

import { isStackOverflow } from "./exhaustion.ts";

export function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    // That says nothing of the action, which may well be possible higher up the stack.
    if (thrown instanceof Error && isStackOverflow(thrown)) throw thrown;
    return undefined;
  }
}
