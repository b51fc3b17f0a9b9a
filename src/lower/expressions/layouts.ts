// The ways in which a local is kept in several JavaScript variables, so that its numbers need no allocation.

import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { evaluateMixed, mixedVariable, untagged } from "../numbers/mixed-numbers.ts";
import { joined, partsOf, splitVariable, takeApart } from "../numbers/split-values.ts";
import { evaluateSplit } from "../numbers/wide-integers.ts";
import type { Evaluation } from "./operands.ts";

interface Layout {
  names(context: Context, variable: Variable, use: Lua.Span): js.Identifier[];
  read(context: Context, variable: Variable, use: Lua.Name): js.Expression;
  /** The parts of an expression, which no assignment can disturb. */
  evaluate(context: Context, evaluation: Evaluation, node: Lua.Expression): js.Expression[];
  /** The parts of an ordinary value, to be evaluated in order. */
  takeApart(context: Context, value: js.Expression): js.Expression[];
}

const halves: Layout = {
  names: (context, variable, use) => partsOf(splitVariable(context, variable, use)),
  read: (context, variable, use) => joined(context, splitVariable(context, variable, use), context.kind(use)),
  evaluate: (context, evaluation, node) => partsOf(evaluateSplit(context, evaluation, node)),
  takeApart: (context, value) => partsOf(takeApart(context, value)),
};

const mixed: Layout = {
  names: mixedVariable,
  read: (context, variable, use) => untagged(context, mixedVariable(context, variable, use)),
  evaluate: evaluateMixed,
  takeApart: (_context, value) => [value, js.number(0)],
};

/** Nothing for a variable that is kept whole. */
export function layoutOf({ chunk: { facts } }: Context, variable: Variable | undefined): Layout | undefined {
  if (variable === undefined) return undefined;
  return facts.wideIntegers.isSplit(variable)
    ? halves
    : facts.mixedNumbers.isSplit(variable)
      ? mixed
      : undefined;
}
