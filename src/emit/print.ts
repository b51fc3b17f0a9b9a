// Prints ESTree with no map. It is apart from print-mapped.ts because a bundle that uses `load` needs only this.

import { generate } from "astring";
import type * as Js from "estree";
import { TextBuffer } from "./text-buffer.ts";

export function print(program: Js.Program): string {
  const output = new TextBuffer();
  generate(program, { output: output as never });
  return output.toString();
}
