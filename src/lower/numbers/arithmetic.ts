// Arithmetic: JavaScript's own operators behind as few checks as the operands' kinds allow.

import { constantOf, isSafeInteger, Type } from "../../analysis/kinds/kind.ts";
import type { Operation } from "../../analysis/numbers/operator-trees.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Helper } from "../chunk-context.ts";
import type { Context } from "../context.ts";
import {
  direct,
  distinct,
  Evaluation,
  integerGuards,
  isInt32,
  isVolatile,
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
export function generalOperation(context: Context, node: Operation, ...values: js.Expression[]) {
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

function isInFloats(context: Context, node: Operation): boolean {
  return context.kind(node).loose || !context.dialect.hasIntegers;
}

/** `$add(site, a, b)` */
export function byHelper(context: Context, node: Operation): js.Expression {
  if (node.type === "Unary") return generalOperation(context, node, tight(context, node.operand));
  if (!isVolatile(context, node.left))
    return generalOperation(context, node, tight(context, node.left), tight(context, node.right));
  const evaluation = new Evaluation(context);
  const left = evaluation.value(node.left, evaluation.mustCopy(node.left, [node.right]));
  return evaluation.before(generalOperation(context, node, left.code, evaluation.value(node.right).code));
}

/** No integer is -0, and no bare float is zero unless it is loose. */
function negated(context: Context, node: Lua.Unary, code: js.Expression): js.Expression {
  return isInFloats(context, node) ? js.unary("-", code) : js.binary(js.number(0), "-", code);
}

export function lowerDirect(context: Context, node: Operation): js.Expression {
  if (node.type === "Binary") {
    return direct(context, node, (left, right) =>
      isInFloats(context, node)
        ? floatOperation(context, node.operator, left.code, right.code)
        : integerOperation(context, node.operator, left, right),
    );
  }
  const { operator, operand } = node;
  if (operator === "~") return js.binary(js.number(-1), "-", context.expression(operand));
  if (operand.type === "Integer") return js.integer(BigInt.asIntN(64, -operand.value));
  return negated(context, node, context.expression(operand));
}

/** `$isSafe(a) && $isSafe($1 = a * 256) ? $1 : $shiftLeft(site, a, 8)` */
export function lowerScaled(context: Context, node: Lua.Binary): js.Expression {
  const count = constantOf(context.kind(node.right)) as number;
  const product = (code: js.Expression) => js.binary(code, "*", js.number(2 ** count));
  if (isSafeInteger(context.kind(node))) return product(context.expression(node.left));
  const evaluation = new Evaluation(context);
  const { code } = evaluation.operand(node.left);
  const result = context.temporary();
  const guards = [context.helper("isSafe", code), context.helper("isSafe", js.assign(result, product(code)))];
  return evaluation.before(
    js.guarded(guards, result, () => generalOperation(context, node, code, js.number(count))),
  );
}

function guardedNegation(context: Context, node: Lua.Unary): js.Expression {
  const evaluation = new Evaluation(context);
  const operand = evaluation.operand(node.operand);
  const general = () => generalOperation(context, node, tighten(context, operand));
  return evaluation.before(
    js.guarded(numberGuards(context, [operand]), negated(context, node, operand.code), general),
  );
}

export function lowerGuarded(context: Context, node: Operation): js.Expression {
  if (node.type === "Unary") return guardedNegation(context, node);
  const { operator } = node;
  const evaluation = new Evaluation(context);
  const [left, right] = evaluation.pair(node.left, node.right);
  const general = () => generalOperation(context, node, tighten(context, left), tighten(context, right));
  if (isInFloats(context, node)) {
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
 *     typeof a === "number" && ((a | 0) === a || $isExact(a + 9, a, 9)) ? a + 9 : $add(site, a, 9)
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
  // `n + 1` is a count.
  if (!expectsFloat && (!context.isHottest || constantOf(right.kind) === 1))
    return [[...guards, ...asIntegers], result];
  const likely = expectsFloat ? js.not(context.helper("isWhole", result)) : js.and(asIntegers);
  return [
    [...guards, js.logical(likely, "||", context.helper("isExact", result, left.code, right.code))],
    result,
  ];
}
