// How an operation of the system fails.

/** C's `errno` and its text. */
export class SystemFailure {
  readonly code: number;
  readonly message: string;

  constructor(code: number, message: string) {
    this.code = code;
    this.message = message;
  }
}

/** Gives the action's result, or the failure of the system that stopped it. */
export function attempt<Result>(action: () => Result): Result | SystemFailure {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof SystemFailure) return thrown;
    throw thrown;
  }
}
