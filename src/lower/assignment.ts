// Assignments and `local` statements.

import { unknown } from "../analysis/kind.ts";
import type { Variable } from "../analysis/scope-facts.ts";
import type * as Lua from "../syntax/ast.ts";
import { withoutParentheses } from "../syntax/spine.ts";
import * as js from "./builders.ts";
import { resultList } from "./call.ts";
import type { Context } from "./context.ts";
import { globalSlot, indexPlace, type Slot, store } from "./indexing.ts";
import { Evaluation, inline, type Operand, tighten } from "./operands.ts";

type Target = Lua.Name | Lua.Index;

/** The value in the form in which the variable is kept. */
function fit(context: Context, variable: Variable, value: Operand): js.Expression {
  return context.chunk.facts.kinds.ofVariable(variable).loose ? value.code : tighten(context, value);
}

function suggestNames(context: Context, targets: Target[], values: Lua.Expression[]): void {
  targets.forEach((target, index) => {
    const name =
      target.type === "Name" ? target.name : target.key.type === "String" ? target.key.value : undefined;
    if (name !== undefined && values[index])
      context.chunk.suggestName(values[index], name, target.type === "Name" ? target : target.key);
  });
}

/** Whether the last value has to fill more than its own place. */
function spreads(context: Context, values: Lua.Expression[], count: number): boolean {
  return (
    values.length > 0 &&
    values.length < count &&
    !context.chunk.facts.functions.givesOne(values[values.length - 1])
  );
}

function isChangeable(context: Context, node: Lua.Expression): boolean {
  return (context.chunk.variableOf(withoutParentheses(node))?.writes.length ?? 0) > 0;
}

/** Evaluates all the values, and gives exactly `count` that no assignment can disturb. */
function adjust(
  context: Context,
  evaluation: Evaluation,
  values: Lua.Expression[],
  count: number,
): Operand[] {
  const isOpen = spreads(context, values, count);
  const operands = values
    .slice(0, isOpen ? -1 : undefined)
    .map((value) => evaluation.operand(value, isChangeable(context, value)));
  const list = isOpen ? evaluation.hold(resultList(context, values[values.length - 1])) : undefined;
  for (let index = 0; operands.length < count; index++) {
    operands.push({ code: list ? js.member(list, js.number(index)) : js.nil(), kind: unknown });
  }
  return operands;
}

export function lowerLocal(context: Context, { names, values }: Lua.Local): js.Statement[] {
  suggestNames(context, names, values);
  const evaluation = new Evaluation(context);
  const isDirect = values.length <= names.length && !spreads(context, values, names.length);
  const operands = isDirect
    ? values.map((value) => inline(context, value))
    : adjust(context, evaluation, values, names.length);
  const variables = names.map((name) => context.chunk.variableOf(name) as Variable);
  const declarators = variables.map((variable, index): [js.Identifier, js.Expression?] => {
    context.chunk.names.declare(variable);
    return [
      context.variable(variable, names[index]),
      operands[index] && fit(context, variable, operands[index]),
    ];
  });
  const isConstant = operands.length >= names.length && variables.every(({ writes }) => writes.length === 0);
  return evaluation.beforeStatements(js.declare(isConstant ? "const" : "let", declarators));
}

function slotOf(
  context: Context,
  evaluation: Evaluation,
  target: Target,
  line: number,
  copies: (node: Lua.Expression) => boolean,
): Slot {
  if (target.type === "Name") return globalSlot(context, target, "newindex", line);
  const object = evaluation.value(target.object, copies(target.object));
  const key = evaluation.value(target.key, copies(target.key));
  return { object, key, place: indexPlace(context, target, "newindex", line) };
}

function setVariable(context: Context, variable: Variable, target: Lua.Span, value: Operand): js.Statement {
  return js.statement(js.assign(context.variable(variable, target), fit(context, variable, value)));
}

/** `line` is where Lua reports a store that fails. */
export function lowerAssignment(
  context: Context,
  targets: Target[],
  values: Lua.Expression[],
  line: number,
): js.Statement[] {
  suggestNames(context, targets, values);
  const evaluation = new Evaluation(context);
  const variables = targets.map((target) => context.chunk.variableOf(target));
  if (targets.length === 1 && values.length === 1) {
    if (variables[0]) return [setVariable(context, variables[0], targets[0], inline(context, values[0]))];
    const slot = slotOf(context, evaluation, targets[0], line, (node) => evaluation.mustCopy(node, values));
    const { code } = evaluation.value(values[0]);
    return evaluation.beforeStatements(store(context, slot, code));
  }
  // Lua evaluates every table, key and value first, and then assigns from right to left.
  const copies = (node: Lua.Expression) =>
    evaluation.mustCopy(node, values) ||
    (isChangeable(context, node) && variables.includes(context.chunk.variableOf(withoutParentheses(node))));
  const destinations = targets.map(
    (target, index) => variables[index] ?? slotOf(context, evaluation, target, line, copies),
  );
  if (variables.some((variable) => variable?.name === "_ENV")) {
    for (const [index, slot] of destinations.entries()) {
      if ("object" in slot && targets[index].type === "Name")
        slot.object.code = evaluation.hold(slot.object.code);
    }
  }
  const operands = adjust(context, evaluation, values, targets.length);
  const stores = destinations.map((destination, index) =>
    "object" in destination
      ? store(context, destination, tighten(context, operands[index]))
      : setVariable(context, destination, targets[index], operands[index]),
  );
  return evaluation.beforeStatements(...stores.reverse());
}
