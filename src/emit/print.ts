// Prints ESTree, for code that needs no source map and that nobody reads, so indenting it would only take time.

import { generate } from "astring";
import type { Program } from "estree";

export function print(program: Program): string {
  return generate(program, { indent: "" });
}
