// Arithmetic: JavaScript's own operators behind as few checks as the operands' kinds allow.

import { constantOf, isSafeInteger, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Helper } from "../chunk-context.ts";
import type { Context } from "../context.ts";
import {
  direct,
  distinct,
  Evaluation,
  integerGuards,
  isCold,
  isInt32,
  isRaw,
  numberGuards,
  type Operand,
  tight,
  tighten,
} from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { operatorPlace } from "../statements/places.ts";

const operations: Record<string, [helper: Helper, event: string]> = {
  "+": ["add", "add"],
  "-": ["subtract", "sub"],
  "*": ["multiply", "mul"],
  "/": ["divide", "div"],
  "//": ["floorDivide", "idiv"],
  "%": ["modulo", "mod"],
  "^": ["power", "pow"],
  "&": ["bitAnd", "band"],
  "|": ["bitOr", "bor"],
  "~": ["bitXor", "bxor"],
  "<<": ["shiftLeft", "shl"],
  ">>": ["shiftRight", "shr"],
};

/** The whole operator, by its helper, in the form that the result's kind asks for. */
export function generalOperation(context: Context, node: Lua.Binary | Lua.Unary, ...values: js.Expression[]) {
  const unary: [Helper, string] = node.operator === "-" ? ["negate", "unm"] : ["bitNot", "bnot"];
  const [helper, event] = node.type === "Unary" ? unary : operations[node.operator];
  const result = context.slowPath(helper, operatorPlace(context, node, event), ...values);
  return context.kind(node).loose ? context.helper("loosen", result) : result;
}

export function floatOperation(
  context: Context,
  operator: string,
  x: js.Expression,
  y: js.Expression,
): js.Expression {
  const floored = () => context.helper("floor", js.binary(x, "/", y));
  switch (operator) {
    case "//":
      return floored();
    case "^":
      return context.helper("floatPower", x, y);
    case "%":
      return context.helper(context.dialect.hasIntegers ? "floatModulo" : "flooredModulo", x, y);
    default:
      return js.binary(x, operator as "+", y);
  }
}

/** Both operands are safe integers and the divisor is positive, or the kinds say that the result is safe. */
function integerOperation(context: Context, operator: string, left: Operand, right: Operand): js.Expression {
  const [x, y] = [left.code, right.code];
  if (operator === "//") return context.helper("floor", js.binary(x, "/", y));
  const code = js.binary(x, operator as "+", y);
  if (operator === "%" && left.kind.min < 0)
    return js.binary(context.helper("floatModulo", x, y), "+", js.number(0));
  return operator === "*" && mayGiveNegativeZero(left, right) ? js.binary(code, "+", js.number(0)) : code;
}

function mayGiveNegativeZero(left: Operand, right: Operand): boolean {
  return left.kind.min <= 0 && right.kind.min <= 0 && Math.min(left.kind.min, right.kind.min) < 0;
}

/** Gives the number inside a boxed float, so that whole floats stay on the fast path. */
function unboxed(context: Context, evaluation: Evaluation, operand: Operand): Operand {
  const { kind, code } = operand;
  if (kind.loose || !(kind.types & Type.float) || !context.dialect.hasIntegers) return operand;
  return { code: evaluation.hold(context.helper("unbox", code)), kind };
}

export function lowerArithmetic(context: Context, node: Lua.Binary): js.Expression {
  const { operator } = node;
  const kind = context.kind(node);
  const isFloat = kind.loose || !context.dialect.hasIntegers;
  const kinds = [context.kind(node.left), context.kind(node.right)];
  const isDirect = kinds.every((operand) => isRaw(context, operand)) && isRaw(context, kind);
  if (!isDirect && isCold(context, node.left)) {
    return generalOperation(context, node, tight(context, node.left), tight(context, node.right));
  }
  if (isDirect) {
    return direct(context, node, (left, right) =>
      isFloat
        ? floatOperation(context, operator, left.code, right.code)
        : integerOperation(context, operator, left, right),
    );
  }
  const evaluation = new Evaluation(context);
  const [left, right] = evaluation.pair(node.left, node.right);
  const general = () => generalOperation(context, node, tighten(context, left), tighten(context, right));
  if (isFloat) {
    // typeof a === "number" && typeof b === "number" ? a * b : $loosen($multiply(site, $tighten(a), b))
    const [x, y] = [left, right].map((operand) => unboxed(context, evaluation, operand));
    return evaluation.before(
      js.guarded(numberGuards(context, [x, y]), floatOperation(context, operator, x.code, y.code), general),
    );
  }
  const lower = operator === "%" || operator === "//" ? guardedDivision : guardedRingOperation;
  const [guards, fast] = lower(context, node, left, right);
  return evaluation.before(js.guarded(guards, fast, general));
}

/** `$isSafe(a) && $isSafe(b) && b > 0 && a >= 0 ? a % b : $modulo(site, a, b)` */
function guardedDivision(
  context: Context,
  node: Lua.Binary,
  left: Operand,
  right: Operand,
): [js.Expression[], js.Expression] {
  const guards = integerGuards(context, [left, right]);
  if (right.kind.min <= 0) guards.push(js.binary(right.code, ">", js.number(0)));
  if (node.operator === "%" && left.kind.min < 0) guards.push(js.binary(left.code, ">=", js.number(0)));
  const natural = { code: left.code, kind: { ...left.kind, min: 0 } };
  if (node.operator === "//" || !isProduct(node.left))
    return [guards, integerOperation(context, node.operator, natural, right)];
  // A product is likely to pass 32 bits, where the engine's `%` is a slow call.
  const quotient = integerOperation(context, "//", natural, right);
  return [guards, js.binary(left.code, "-", js.binary(quotient, "*", right.code))];
}

/** `a * b` or `a * b + c` */
function isProduct(operand: Lua.Expression): boolean {
  const node = withoutParentheses(operand);
  const term = node.type === "Binary" && node.operator === "+" ? withoutParentheses(node.left) : node;
  return term.type === "Binary" && term.operator === "*";
}

/**
 * `+`, `-` and `*` of bare numbers are right unless the result has the wrong form. The likely case is tested
 * inline, where the engine's type feedback makes the test free, and `$isExact` covers the rest:
 *
 *     typeof a === "number" && ((a | 0) === a || $isExact(a + 1, a, 1)) ? a + 1 : $add(site, a, 1)
 */
function guardedRingOperation(
  context: Context,
  node: Lua.Binary,
  left: Operand,
  right: Operand,
): [js.Expression[], js.Expression] {
  const result = integerOperation(context, node.operator, left, right);
  const guards = numberGuards(context, [left, right]);
  const doubtful = distinct([left, right]).filter(({ kind }) => !isSafeInteger(kind));
  const isSmall = ({ kind }: Operand) => !isSafeInteger(kind) || Math.max(-kind.min, kind.max) < 2 ** 52;
  const asIntegers = doubtful.map(({ code }) => isInt32(code));
  if (node.operator === "*" || !isSmall(left) || !isSmall(right) || doubtful.length === 0)
    asIntegers.push(isInt32(result));
  if (left.kind.types === Type.integer && right.kind.types === Type.integer) {
    return [[...guards, js.or([js.and(asIntegers), context.helper("isSafe", result)])], result];
  }
  const expectsFloat =
    context.chunk.facts.functions.of(context.scope).mentionsFloats && !isSafeInteger(right.kind);
  const likely = expectsFloat ? js.not(context.helper("isWhole", result)) : js.and(asIntegers);
  return [
    [...guards, js.logical(likely, "||", context.helper("isExact", result, left.code, right.code))],
    result,
  ];
}

export function lowerNegation(context: Context, node: Lua.Unary): js.Expression {
  const kind = context.kind(node.operand);
  const isFloat = context.kind(node).loose || !context.dialect.hasIntegers;
  const constant = constantOf(context.kind(node));
  if (node.operand.type === "Integer") {
    return constant === undefined ? js.bigint(BigInt.asIntN(64, -node.operand.value)) : js.number(constant);
  }
  // No integer is -0, and no bare float is zero unless it is loose.
  const negated = (code: js.Expression) =>
    isFloat ? js.unary("-", code) : js.binary(js.number(0), "-", code);
  if (isRaw(context, kind)) return negated(context.expression(node.operand));
  if (!context.isHot) return generalOperation(context, node, tight(context, node.operand));
  const evaluation = new Evaluation(context);
  const operand = evaluation.operand(node.operand);
  const general = () => generalOperation(context, node, tighten(context, operand));
  return evaluation.before(js.guarded(numberGuards(context, [operand]), negated(operand.code), general));
}
