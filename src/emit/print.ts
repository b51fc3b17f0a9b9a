// Prints ESTree, for code that needs no source map.

import { generate } from "astring";
import type { Program } from "estree";

export function print(program: Program): string {
  return generate(program);
}
