// Arithmetic that is likely to be on floats, though it may be on anything. Its value is in two variables: a tag,
// which is `null` for a float and the value itself otherwise, and the float. No float is then boxed, whole or not:
//
//     $2 = (typeof a === "number" ? +a : +$real(a)) * (b === null ? b$real : +$real(b));
//     $1 = $2 === $2 && !($isSafe(a) && $isSafe(b)) ? null : $isSafe($2) ? $2 + 0 : $multiply(site, a, b);
//
// `$real` gives NaN for a bigint and for what is no number, which sends them to the helper. Each `+` tells the
// engine that both branches give a number, which it can then keep in a register.

import { type Kind, unknown } from "../../analysis/kinds/kind.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { Evaluation, integerGuards, isRaw, tighten } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { floatOperation, generalOperation } from "./arithmetic.ts";

export type Mixed<Part = js.Identifier> = [tag: Part, real: Part];

interface MixedOperand {
  tag: js.Expression;
  /** Of the tag. */
  kind: Kind;
  real: js.Expression;
  /** In its ordinary form. */
  value(): js.Expression;
}

const isFloat = (tag: js.Expression) => js.binary(tag, "===", js.nullValue());
const isNumber = (real: js.Expression) => js.binary(real, "===", real);

function realOf(context: Context, value: js.Expression): js.Expression {
  return js.unary("+", context.helper("real", value));
}

export function mixedVariable(context: Context, variable: Variable, use?: Lua.Span): Mixed {
  const tag = context.nameOf(variable, use);
  return [tag, js.id(`${tag.name}$real`)];
}

/** `x === null && !$isSafe(x$real) ? x$real : $untag(x, x$real)` */
export function untagged(context: Context, [tag, real]: Mixed<js.Expression>): js.Expression {
  const isBare = js.and([isFloat(tag), js.not(context.helper("isSafe", real))]);
  return js.conditional(isBare, real, context.helper("untag", tag, real));
}

/** The parts of the variable or operator, if it has any. */
function partsOf(context: Context, evaluation: Evaluation, operand: Lua.Expression): Mixed | undefined {
  const { mixedNumbers, numberForms, chains } = context.chunk.facts;
  if (!mixedNumbers.has(operand)) return undefined;
  const node = withoutParentheses(operand);
  const variable = context.chunk.variableOf(node);
  if (variable) return mixedVariable(context, variable, node);
  const isApart = node.type === "Binary" && !chains.isLink(node) && numberForms.of(node).name === "mixed";
  return isApart ? evaluateOperator(context, evaluation, node) : undefined;
}

function operandOf(
  context: Context,
  evaluation: Evaluation,
  node: Lua.Expression,
  copy = false,
): MixedOperand {
  const parts = partsOf(context, evaluation, node);
  if (parts) {
    const [tag, real] = parts;
    return {
      tag,
      kind: unknown,
      real: js.conditional(isFloat(tag), real, realOf(context, tag)),
      value: () => context.helper("untag", tag, real),
    };
  }
  const operand = evaluation.operand(node, copy);
  const { code, kind } = operand;
  const real = isRaw(context, kind)
    ? code
    : js.conditional(js.isType(code, "number"), js.unary("+", code), realOf(context, code));
  return { tag: code, kind, real, value: () => tighten(context, operand) };
}

function operandsOf(context: Context, evaluation: Evaluation, { left, right }: Lua.Binary): MixedOperand[] {
  return [
    operandOf(context, evaluation, left, evaluation.mustCopy(left, [right])),
    operandOf(context, evaluation, right),
  ];
}

function evaluateOperator(context: Context, evaluation: Evaluation, node: Lua.Binary): Mixed {
  const [tag, real] = [context.temporary(), context.temporary()];
  context.releasing(() => {
    const [x, y] = operandsOf(context, evaluation, node);
    const tags = [x, y].map(({ tag: code, kind }) => ({ code, kind }));
    const givesFloat = js.and([isNumber(real), js.not(js.and(integerGuards(context, tags)))]);
    const other = js.conditional(
      context.helper("isSafe", real),
      js.binary(real, "+", js.number(0)),
      generalOperation(context, node, x.value(), y.value()),
    );
    evaluation.setup.push(
      js.assign(real, js.at(node.operatorSpan.start, js.binary(x.real, node.operator as "+", y.real))),
      js.assign(tag, js.conditional(givesFloat, js.nullValue(), other)),
    );
  });
  return [tag, real];
}

/** Evaluates any expression into parts that no assignment can disturb. */
export function evaluateMixed(
  context: Context,
  evaluation: Evaluation,
  node: Lua.Expression,
): Mixed<js.Expression> {
  const parts = partsOf(context, evaluation, node);
  if (parts) {
    const isVariable = withoutParentheses(node).type === "Name";
    return isVariable ? [evaluation.hold(parts[0]), evaluation.hold(parts[1])] : parts;
  }
  const { code, kind } = evaluation.operand(node, withoutParentheses(node).type === "Name");
  if (!kind.loose) return [code, js.number(0)];
  if (isRaw(context, kind)) return [js.nullValue(), code];
  const isBare = js.isType(code, "number");
  return [
    js.conditional(isBare, js.nullValue(), tighten(context, { code, kind })),
    js.conditional(isBare, js.unary("+", code), js.number(0)),
  ];
}

export function lowerMixed(context: Context, node: Lua.Binary): js.Expression {
  const evaluation = new Evaluation(context);
  return evaluation.before(untagged(context, evaluateOperator(context, evaluation, node)));
}

/** `($1 = …, $2 = $real(b), $1 === $1 && $2 === $2 ? $1 / $2 : $loosen($divide(site, …)))` */
export function lowerFloatsOfMixed(context: Context, node: Lua.Binary): js.Expression {
  const evaluation = new Evaluation(context);
  const operands = operandsOf(context, evaluation, node);
  const guards: js.Expression[] = [];
  const [x, y] = operands.map(({ real, tag }) => {
    if (real === tag) return real;
    const held = evaluation.hold(real);
    guards.push(isNumber(held));
    return held;
  });
  const general = () => generalOperation(context, node, ...operands.map(({ value }) => value()));
  return evaluation.before(js.guarded(guards, floatOperation(context, node.operator, x, y), general));
}
