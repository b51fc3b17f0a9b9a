// Operands: values that are evaluated once, in Lua's order, and that a fast path may then mention freely.

import { isBareNumber, isSafeInteger, type Kind, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

export interface Operand {
  code: js.Expression;
  kind: Kind;
}

/** Whether the value is certainly a JavaScript number. */
export function isRaw(context: Context, kind: Kind): boolean {
  return isBareNumber(kind, context.dialect.hasIntegers);
}

/** `typeof x === "number"` for each operand that needs it. */
export function numberGuards(context: Context, operands: Operand[]): js.Expression[] {
  const guards: js.Expression[] = [];
  for (const { code, kind } of distinct(operands))
    if (!isRaw(context, kind)) guards.push(js.isType(code, "number"));
  return guards;
}

/** `$isSafe(x)` for each operand that needs it. */
export function integerGuards(context: Context, operands: Operand[]): js.Expression[] {
  return distinct(operands)
    .filter(({ kind }) => !isSafeInteger(kind))
    .map(({ code }) => context.helper("isSafe", code));
}

/** `(x | 0) === x`, which costs nothing where the engine has only ever seen small integers. */
export function isInt32(code: js.Expression): js.Expression {
  return js.binary(js.binary(code, "|", js.number(0)), "===", code);
}

function isSame(left: js.Expression, right: js.Expression): boolean {
  return (
    left === right || (left.type === "Identifier" && right.type === "Identifier" && left.name === right.name)
  );
}

export function distinct(operands: Operand[]): Operand[] {
  const kept: Operand[] = [];
  for (const operand of operands)
    if (!kept.some(({ code }) => isSame(code, operand.code))) kept.push(operand);
  return kept;
}

/** The value in its ordinary form, fit to be stored, passed or returned. */
export function tighten(context: Context, { code, kind }: Operand): js.Expression {
  if (!kind.loose) return code;
  const literal = code.type === "UnaryExpression" && code.operator === "-" ? code.argument : code;
  if (literal.type !== "Literal")
    return context.helper(kind.types === Type.float ? "float" : "tighten", code);
  if (!Number.isSafeInteger(literal.value)) return code;
  const key = `float ${literal === code ? "" : "-"}${literal.value}`;
  return context.chunk.hoist(key, "$whole", (name) =>
    js.declare("const", [[name, context.helper("float", code)]]),
  );
}

/** An operand that is evaluated where it stands, and so may be mentioned only once. */
export function inline(context: Context, node: Lua.Expression): Operand {
  return { code: context.expression(node), kind: context.kind(node) };
}

export function tight(context: Context, node: Lua.Expression): js.Expression {
  return tighten(context, inline(context, node));
}

/** Whether evaluating the expression does nothing but name a value. */
export function isSimple(context: Context, operand: Lua.Expression): boolean {
  const node = withoutParentheses(operand);
  if (context.chunk.facts.chains.isEvaluated(node)) return true;
  const traced = context.chunk.facts.reflection.trace?.results;
  if (traced?.has(operand) || traced?.has(node)) return false;
  const { type } = node;
  if (type === "Name") {
    const variable = context.chunk.variableOf(node);
    const { wideIntegers, mixedNumbers } = context.chunk.facts;
    return variable !== undefined && !wideIntegers.isSplit(variable) && !mixedNumbers.isSplit(variable);
  }
  if (type === "Unary") return node.operator === "-" && /^(Integer|Float)$/.test(node.operand.type);
  return type === "String" || type === "Integer" || type === "Float" || type === "Nil" || type === "Boolean";
}

/** Whether the expression is a variable that a call could change. */
export function isVolatile(context: Context, node: Lua.Expression): boolean {
  const variable = context.chunk.variableOf(withoutParentheses(node));
  if (variable === undefined) return false;
  return (variable.captured && variable.writes.length > 0) || context.chunk.facts.reflection.isCell(variable);
}

/** Like Lua, an operation reads a local of its own function only when it runs, and an upvalue in its turn. */
export function isReadLate(context: Context, node: Lua.Expression): boolean {
  return (
    isVolatile(context, node) && context.chunk.variableOf(withoutParentheses(node))?.owner === context.scope
  );
}

/** Evaluates expressions in order. Each that is not simple goes to a temporary, by an assignment in `setup`. */
export class Evaluation {
  readonly setup: js.Expression[] = [];
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  /** Holds the value of some code in a temporary. */
  hold(code: js.Expression): js.Identifier {
    const temporary = this.context.temporary();
    const [before, value] = js.splitSequence(code);
    for (const step of before) this.setup.push(step);
    this.setup.push(js.assign(temporary, value));
    return temporary;
  }

  /** With `copy`, a variable is read now, and not where the operand is used. */
  operand(node: Lua.Expression, copy = false): Operand {
    const { context } = this;
    const code = context.expression(node);
    return { code: isSimple(context, node) && !copy ? code : this.hold(code), kind: context.kind(node) };
  }

  /** An operand in its ordinary form. */
  value(node: Lua.Expression, copy = false): Operand {
    const { context } = this;
    const kind = context.kind(node);
    if (!kind.loose) return this.operand(node, copy);
    const operand = this.operand(node);
    const code = !copy && isReadLate(context, node) ? tighten(context, operand) : this.tightened(operand);
    return { code, kind: { ...kind, loose: false } };
  }

  /** Puts a held operand in its ordinary form: `typeof x === "number" && !$isSafe(x) ? x : $tighten(x)` */
  tightened(operand: Operand): js.Expression {
    const { context } = this;
    const code = tighten(context, operand);
    if (code === operand.code || code.type !== "CallExpression") return code;
    if (!context.isHottest) return this.hold(code);
    const isBare = [...numberGuards(context, [operand]), js.not(context.helper("isSafe", operand.code))];
    return this.hold(js.conditional(js.and(isBare), operand.code, code));
  }

  /** Whether the operand is an upvalue that one of the `later` expressions could change. */
  mustCopy(node: Lua.Expression, later: Lua.Expression[]): boolean {
    const { context } = this;
    if (!isVolatile(context, node) || isReadLate(context, node)) return false;
    return !later.every((other) => isSimple(context, other));
  }

  pair(left: Lua.Expression, right: Lua.Expression): [Operand, Operand] {
    return [this.operand(left, this.mustCopy(left, [right])), this.operand(right)];
  }

  /** `(setup, result)` */
  before(result: js.Expression): js.Expression {
    return js.sequence(this.setup, result);
  }

  /** `setup; …statements` */
  beforeStatements(...statements: js.Statement[]): js.Statement[] {
    return [...this.setup.map(js.statement), ...statements];
  }
}

/** Applies a JavaScript operator that needs no guard. Its right side may still change a local on its left. */
export function direct(
  context: Context,
  { left, right }: Lua.Binary,
  apply: (left: Operand, right: Operand) => js.Expression,
): js.Expression {
  if (!isVolatile(context, left)) return apply(inline(context, left), inline(context, right));
  const evaluation = new Evaluation(context);
  return evaluation.before(apply(...evaluation.pair(left, right)));
}

/** Whether an operator should be a bare call of its helper, with the operands as its arguments. */
export function isCold(context: Context, left: Lua.Expression): boolean {
  return !context.isHot && !isVolatile(context, left);
}
