// Assignments and `local` statements.

import { unknown } from "../../analysis/kinds/kind.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { resultList } from "../expressions/call.ts";
import {
  evaluateIndex,
  globalSlot,
  indexPlace,
  type Slot,
  store,
  storesByHelper,
} from "../expressions/indexing.ts";
import { layoutOf } from "../expressions/layouts.ts";
import { Evaluation, inline, isVolatile, type Operand, tight, tighten } from "../expressions/operands.ts";
import { isFixed } from "../instrumentation/memory.ts";
import * as js from "../javascript/builders.ts";
import { refuseRedefinition } from "./global-definition.ts";

type Target = Lua.Name | Lua.Index;

/** A value that is bound for a split variable has its parts already, unless it comes from a list of results. */
type Value = Operand & { parts?: js.Expression[] };

/** The value in the form in which a variable that is kept whole holds it. */
function fit(context: Context, variable: Variable, value: Value): js.Expression {
  return context.chunk.facts.kinds.ofVariable(variable).loose ? value.code : tighten(context, value);
}

/** Each JavaScript variable that holds a split Lua one, with its part of the value. Nothing for any other. */
function partsFor(context: Context, variable: Variable, use: Lua.Span, value: Value) {
  const layout = layoutOf(context, variable);
  if (layout === undefined) return undefined;
  const parts = value.parts ?? layout.takeApart(context, value.code);
  return layout
    .names(context, variable, use)
    .map((name, index): [js.Identifier, js.Expression] => [name, parts[index]]);
}

function layoutAt(context: Context, target: Target | undefined) {
  return target && layoutOf(context, context.chunk.variableOf(target));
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
  return values.length > 0 && values.length < count && !context.givesOne(values[values.length - 1]);
}

/** Whether a call or one of these targets could change the variable that a value names. */
function isChangeable(context: Context, node: Lua.Expression, targets: Target[]): boolean {
  const variable = context.chunk.variableOf(withoutParentheses(node));
  if (variable === undefined) return false;
  return isVolatile(context, node) || targets.some((target) => context.chunk.variableOf(target) === variable);
}

/** Evaluates all the values, and gives one for each target that no assignment can disturb. */
function adjust(
  context: Context,
  evaluation: Evaluation,
  values: Lua.Expression[],
  targets: Target[],
): Value[] {
  const count = targets.length;
  const isOpen = spreads(context, values, count);
  const operands = values.slice(0, isOpen ? -1 : undefined).map((value, index): Value => {
    const parts = layoutAt(context, targets[index])?.evaluate(context, evaluation, value);
    return parts
      ? { code: parts[0], kind: unknown, parts }
      : evaluation.operand(value, isChangeable(context, value, targets));
  });
  const list = isOpen ? evaluation.hold(resultList(context, values[values.length - 1])) : undefined;
  for (let index = 0; operands.length < count; index++)
    operands.push({ code: list ? js.member(list, js.number(index)) : js.nil(), kind: unknown });
  return operands;
}

export function lowerLocal(context: Context, { names, values }: Lua.Local): js.Statement[] {
  suggestNames(context, names, values);
  const evaluation = new Evaluation(context);
  const isDirect =
    values.length <= names.length &&
    !spreads(context, values, names.length) &&
    !names.some((name) => layoutAt(context, name));
  const operands = isDirect
    ? values.map((value) => inline(context, value))
    : adjust(context, evaluation, values, names);
  const variables = names.map((name) => context.chunk.variableOf(name) as Variable);
  const declarators: js.Declarator[] = [];
  for (const [index, variable] of variables.entries()) {
    context.chunk.names.declare(variable);
    const value = operands.at(index);
    const parts = value && partsFor(context, variable, names[index], value);
    declarators.push(
      ...(parts ?? [context.declarator(variable, names[index], value && fit(context, variable, value))]),
    );
  }
  const isConstant =
    operands.length >= names.length && variables.every((variable) => isFixed(context, variable));
  return evaluation.beforeStatements(js.declare(isConstant ? "const" : "let", declarators));
}

function slotOf(
  context: Context,
  evaluation: Evaluation,
  target: Target,
  line: number,
  later: Lua.Expression[],
): Slot {
  if (target.type === "Name") return globalSlot(context, target, "newindex", line);
  const place = indexPlace(context, target, "newindex", line);
  const { object, key } = evaluateIndex(context, evaluation, target, later);
  return { object, key, node: target, place };
}

/** In `t[i], i = …`, the slot keeps the value that the variable has before it is assigned. */
function detach(
  context: Context,
  evaluation: Evaluation,
  target: Target,
  slot: Slot,
  variable: Variable,
): void {
  const names = (node: Lua.Expression) => context.chunk.variableOf(withoutParentheses(node)) === variable;
  const isGlobal = target.type === "Name";
  if (isGlobal ? variable.name === "_ENV" : names(target.object))
    slot.object.code = evaluation.hold(slot.object.code);
  if (!isGlobal && names(target.key)) slot.key.code = evaluation.hold(slot.key.code);
}

function destinationsOf(
  context: Context,
  evaluation: Evaluation,
  targets: Target[],
  values: Lua.Expression[],
  line: number,
): (Slot | Variable)[] {
  const destinations: (Slot | Variable)[] = [];
  for (const [index, target] of targets.entries()) {
    const variable = context.chunk.variableOf(target);
    if (variable) {
      for (const [earlier, slot] of destinations.entries())
        if ("object" in slot) detach(context, evaluation, targets[earlier], slot, variable);
      destinations.push(variable);
      continue;
    }
    const later = targets
      .slice(index + 1)
      .flatMap((next) => (next.type === "Name" ? [] : [next.object, next.key]));
    destinations.push(slotOf(context, evaluation, target, line, [...later, ...values]));
  }
  return destinations;
}

/** Whether the table or the key is a variable that Lua reads only when it stores. */
function readsLate(context: Context, target: Target): boolean {
  if (target.type === "Index") return isVolatile(context, target.object) || isVolatile(context, target.key);
  const { scopes, reflection } = context.chunk.facts;
  const binding = scopes.bindings.get(target);
  const environment = binding?.kind === "global" ? binding.environment : scopes.environment;
  return (
    !context.dialect.hasEnvironmentVariable || environment.writes.length > 0 || reflection.isCell(environment)
  );
}

function setVariable(context: Context, variable: Variable, target: Lua.Span, value: Value): js.Statement[] {
  const parts = partsFor(context, variable, target, value);
  if (parts) return parts.map(([name, code]) => js.statement(js.assign(name, code)));
  return [js.statement(js.assign(context.variable(variable, target), fit(context, variable, value)))];
}

/** `line` is where Lua reports a store that fails, and `definedLine` a global that it declares and finds defined. */
export function lowerAssignment(
  context: Context,
  targets: Target[],
  values: Lua.Expression[],
  line: number,
  definedLine?: number,
): js.Statement[] {
  suggestNames(context, targets, values);
  const evaluation = new Evaluation(context);
  if (targets.length === 1 && values.length === 1 && !layoutAt(context, targets[0]) && !definedLine) {
    const variable = context.chunk.variableOf(targets[0]);
    if (variable) return setVariable(context, variable, targets[0], inline(context, values[0]));
    const slot = slotOf(context, evaluation, targets[0], line, values);
    const [value] = values;
    // A helper takes the value as its last argument, which must not change the others.
    const isMentionedOnce = storesByHelper(context, slot) && !readsLate(context, targets[0]);
    const code = isMentionedOnce ? tight(context, value) : evaluation.value(value).code;
    return evaluation.beforeStatements(store(context, slot, code));
  }
  // Lua evaluates every table, key and value first, and then assigns from right to left.
  const destinations = destinationsOf(context, evaluation, targets, values, line);
  const operands = adjust(context, evaluation, values, targets);
  const stores = destinations.map((destination, index) =>
    "object" in destination
      ? store(context, destination, evaluation.tightened(operands[index]))
      : setVariable(context, destination, targets[index], operands[index]),
  );
  const guard = (index: number) =>
    definedLine ? [refuseRedefinition(context, targets[index] as Lua.Name, definedLine)] : [];
  return evaluation.beforeStatements(
    ...stores
      .map((code, index) => guard(index).concat(code))
      .reverse()
      .flat(),
  );
}
