// For work on a cache, which may be missing, damaged or read-only.

export function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
