// How reading or evaluating a chunk stops at the first thing that needs the compiler.

const needsCompiler = Symbol("needs the compiler");

export function giveUp(): never {
  throw needsCompiler;
}

export function unlessGivenUp<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown === needsCompiler) return undefined;
    throw thrown;
  }
}
