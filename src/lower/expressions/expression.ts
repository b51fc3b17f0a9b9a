// Lowers an expression by handing it to its construct.

import { isOnly, isSafeInteger, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import { leftOperand, leftSpine } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { traceValue } from "../instrumentation/frames.ts";
import { countAllocation } from "../instrumentation/limits.ts";
import * as js from "../javascript/builders.ts";
import { lowerArithmetic, lowerNegation } from "../numbers/arithmetic.ts";
import { isBitwise, lowerBitwise, lowerComplement, moduloMask } from "../numbers/bitwise.ts";
import { lowerMixedArithmetic } from "../numbers/mixed-numbers.ts";
import { lowerProductModulo } from "../numbers/modular.ts";
import { lowerWideTree } from "../numbers/wide-integers.ts";
import { operatorPlace } from "../statements/places.ts";
import { lowerCallValue } from "./call.ts";
import { lowerEquality, lowerOrder } from "./comparison.ts";
import { lowerFunction } from "./function.ts";
import { lowerGlobal, lowerIndex, lowerLength } from "./indexing.ts";
import { layoutOf } from "./layouts.ts";
import { lowerSelection, lowerTypeTest } from "./library-calls.ts";
import { lowerCondition, lowerLogical } from "./logic.ts";
import { tight } from "./operands.ts";
import { lowerTable } from "./table.ts";
import { lowerVarargList, lowerVarargRead } from "./varargs.ts";

/** Below this depth, a chain such as `a + b + c + …` is lowered link by link, without recursion. */
const deepestNesting = 24;

function lowerConcat(context: Context, node: Lua.Binary): js.Expression {
  const kinds = [context.kind(node.left), context.kind(node.right)];
  const [left, right] = [tight(context, node.left), tight(context, node.right)];
  const isPlain =
    kinds.some(({ types }) => types === Type.string) &&
    kinds.every((kind) => isOnly(kind, Type.string) || isSafeInteger(kind));
  return isPlain
    ? js.binary(left, "+", right)
    : context.slowPath("concat", operatorPlace(context, node, "concat"), left, right);
}

function lowerNarrowOperator(context: Context, node: Lua.Binary): js.Expression {
  if (isBitwise(node.operator) || moduloMask(context, node) !== undefined) return lowerBitwise(context, node);
  return (
    lowerProductModulo(context, node) ?? lowerMixedArithmetic(context, node) ?? lowerArithmetic(context, node)
  );
}

function lowerBinary(context: Context, node: Lua.Binary): js.Expression {
  switch (node.operator) {
    case "and":
    case "or":
      return lowerLogical(context, node);
    case "==":
    case "~=": {
      const general = () => lowerEquality(context, node);
      const test = lowerTypeTest(context, node, general) ?? general();
      return node.operator === "==" ? test : js.not(test);
    }
    case "<":
    case "<=":
    case ">":
    case ">=":
      return lowerOrder(context, node);
    case "..":
      return lowerConcat(context, node);
    default:
      return lowerWideTree(context, node) ?? lowerNarrowOperator(context, node);
  }
}

function lowerUnary(context: Context, node: Lua.Unary): js.Expression {
  if (node.operator === "not") return js.not(lowerCondition(context, node.operand));
  if (node.operator === "-") return lowerNegation(context, node);
  if (node.operator === "~") return lowerWideTree(context, node) ?? lowerComplement(context, node);
  return lowerVarargRead(context, node) ?? lowerLength(context, node);
}

/** `($1 = a + b, $1 = $1 + c, …, $1)` */
function lowerChain(context: Context, root: Lua.Expression): js.Expression {
  const value = context.temporary();
  const steps: js.Expression[] = [];
  let previous: Lua.Expression | undefined;
  const spine = leftSpine(root);
  for (const link of spine.slice(spine.findLastIndex((node) => context.evaluated.has(node)) + 1)) {
    if (leftOperand(link) === undefined) continue;
    steps.push(
      js.assign(
        value,
        context.releasing(() => lowerNode(context, link)),
      ),
    );
    if (previous) context.evaluated.delete(previous);
    context.evaluated.set(link, value);
    previous = link;
  }
  context.evaluated.delete(root);
  return js.sequence(steps, value);
}

/** Each literal is one object, however often it is evaluated. */
function lowerBoxedInteger(context: Context, { start, value, isUnsigned }: Lua.BoxedInteger): js.Expression {
  const box = context.helper("boxedInteger", js.bigint(value), js.boolean(isUnsigned));
  return context.chunk.hoist(`box ${start}`, "$box", (name) => js.declare("const", [[name, box]]));
}

function lowerNode(context: Context, node: Lua.Expression): js.Expression {
  switch (node.type) {
    case "Nil":
      return js.nil();
    case "Boolean":
      return js.boolean(node.value);
    case "Integer":
      return isSafeInteger(context.kind(node)) ? js.number(Number(node.value)) : js.bigint(node.value);
    case "Float":
      return js.number(node.value);
    case "BoxedInteger":
      return lowerBoxedInteger(context, node);
    case "String":
      return js.string(node.value);
    case "Vararg":
      return js.member(lowerVarargList(context, node), js.number(0));
    case "Name": {
      const variable = context.chunk.variableOf(node);
      if (variable === undefined) return lowerGlobal(context, node);
      return layoutOf(context, variable)?.read(context, variable, node) ?? context.variable(variable, node);
    }
    case "Parenthesized":
      return context.expression(node.expression);
    case "Function":
      return lowerFunction(context, node);
    case "Table":
      return js.at(node.start, lowerTable(context, node));
    case "Binary":
      return js.at(node.operatorSpan.start, lowerBinary(context, node));
    case "Unary":
      return js.at(node.start, lowerUnary(context, node));
    case "Index":
      return js.at(node.key.start, lowerVarargRead(context, node) ?? lowerIndex(context, node));
    case "Call":
    case "MethodCall": {
      const general = () => lowerCallValue(context, node);
      return lowerSelection(context, node, general) ?? general();
    }
  }
}

export function lowerExpression(context: Context, node: Lua.Expression): js.Expression {
  const left = leftOperand(node);
  const isChain = context.depth > deepestNesting && left !== undefined && leftOperand(left) !== undefined;
  const code = isChain && !context.evaluated.has(left) ? lowerChain(context, node) : lowerNode(context, node);
  return traceValue(context, node, countAllocation(context, node, code));
}
