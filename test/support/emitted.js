// The JavaScript of a chunk without the module around it.

import { analyseModule } from "../../src/compile.ts";
import { lower } from "../../src/driver/driver.ts";
import { linkedModule } from "../../src/driver/profiles.ts";
import { print } from "../../src/emit/print.ts";
import { examineProgram } from "../../src/link/program/whole-program.ts";

/** With `isWhole`, the chunk is taken for all of a program, as `moonlift build` would take it. */
export function emitted(source, { lua, isWhole }) {
  const module = analyseModule(source, { lua });
  const knowledge = isWhole ? examineProgram([module]).profileOf(module) : {};
  const { declarations, instantiate } = lower(module.facts, linkedModule(module.facts.profile, knowledge));
  const main = { type: "ExpressionStatement", expression: instantiate.body };
  return print({ type: "Program", sourceType: "script", body: [...declarations, main] });
}
