// Equality and order.

import { isOnly, type Kind, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { placeAt } from "../statements/places.ts";
import { direct, Evaluation, isCold, isRaw, numberGuards, tight, tighten } from "./operands.ts";

function comparisonPlace(node: Lua.Binary, event: string) {
  return placeAt(node.operatorSpan, event, node.endLine);
}

function mayBeBoxed({ dialect, chunk }: Context): boolean {
  return dialect.hasBoxedIntegers && !chunk.profile.boxesNothing;
}

/** Whether `===` is the whole truth about a value of this kind. */
function hasIdentity(context: Context, kind: Kind): boolean {
  const numbers = context.dialect.hasIntegers || mayBeBoxed(context) ? 0 : Type.number;
  return isOnly(kind, Type.nil | Type.boolean | Type.string | Type.function | numbers);
}

export function lowerEquality(context: Context, node: Lua.Binary): js.Expression {
  const kinds = [context.kind(node.left), context.kind(node.right)];
  const rawCount = kinds.filter((kind) => isRaw(context, kind)).length;
  if (rawCount === 2 || kinds.some((kind) => hasIdentity(context, kind))) {
    return direct(context, node, (left, right) => js.binary(left.code, "===", right.code));
  }
  const place = comparisonPlace(node, "eq");
  if (isCold(context, node.left))
    return context.slowPath("equal", place, tight(context, node.left), tight(context, node.right));
  const evaluation = new Evaluation(context);
  const operands = evaluation.pair(node.left, node.right);
  const general = () =>
    context.slowPath("equal", place, ...operands.map((operand) => tighten(context, operand)));
  if (!context.isHot) return evaluation.before(general());
  const [x, y] = operands.map(({ code }) => code);
  const same = js.binary(x, "===", y);
  if (rawCount === 1) {
    // typeof a === "number" ? a === 1 : $rawEqual(a, 1)
    const otherwise = () => context.helper(mayBeBoxed(context) ? "equalsBoxed" : "rawEqual", x, y);
    return evaluation.before(js.guarded(numberGuards(context, operands), same, otherwise));
  }
  // a === b || $mayEqual(a, b) && $equal(site, a, b)
  return evaluation.before(js.logical(same, "||", js.and([context.helper("mayEqual", x, y), general()])));
}

/** `typeof a === "number" && typeof b === "number" ? a > b : $lessThan(site, b, a)` */
export function lowerOrder(context: Context, node: Lua.Binary): js.Expression {
  const operator = node.operator as "<" | "<=" | ">" | ">=";
  const kinds = [context.kind(node.left), context.kind(node.right)];
  if (kinds.every((kind) => isRaw(context, kind)) || kinds.every((kind) => kind.types === Type.string)) {
    return direct(context, node, (left, right) => js.binary(left.code, operator, right.code));
  }
  const evaluation = new Evaluation(context);
  const operands = evaluation.pair(node.left, node.right);
  const general = () => {
    const values = operands.map((operand) => tighten(context, operand));
    if (operator[0] === ">") values.reverse();
    const isStrict = operator.length === 1;
    return context.slowPath(
      isStrict ? "lessThan" : "lessEqual",
      comparisonPlace(node, isStrict ? "lt" : "le"),
      ...values,
    );
  };
  if (!context.isHot) return evaluation.before(general());
  const guards = kinds.some((kind) => kind.types === Type.string)
    ? operands.filter(({ kind }) => kind.types !== Type.string).map(({ code }) => js.isType(code, "string"))
    : numberGuards(context, operands);
  return evaluation.before(
    js.guarded(guards, js.binary(operands[0].code, operator, operands[1].code), general),
  );
}
