// For work that can be done without, such as on a cache that is missing, damaged or read-only.

export function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
