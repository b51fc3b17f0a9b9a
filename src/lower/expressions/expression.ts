// Lowers an expression by handing it to its construct.

import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import { traceValue } from "../instrumentation/frames.ts";
import { countAllocation } from "../instrumentation/limits.ts";
import * as js from "../javascript/builders.ts";
import { lowerOperation } from "../numbers/operation.ts";
import { lowerCallValue } from "./call.ts";
import { lowerEquality, lowerOrder } from "./comparison.ts";
import { lowerConcatenation } from "./concatenation.ts";
import { lowerFunction } from "./function.ts";
import { lowerGlobal, lowerIndex, lowerLength } from "./indexing.ts";
import { layoutOf } from "./layouts.ts";
import { lowerSelection, lowerTypeTest } from "./library-calls.ts";
import { lowerCondition, lowerLogical } from "./logic.ts";
import { lowerTable } from "./table.ts";
import { lowerVarargList, lowerVarargRead } from "./varargs.ts";

function lowerBinary(context: Context, node: Lua.Binary): js.Expression {
  switch (node.operator) {
    case "and":
    case "or":
      return lowerLogical(context, node);
    case "==":
    case "~=": {
      const test = lowerTypeTest(context, node) ?? lowerEquality(context, node);
      return node.operator === "==" ? test : js.not(test);
    }
    case "<":
    case "<=":
    case ">":
    case ">=":
      return lowerOrder(context, node);
    case "..":
      return lowerConcatenation(context, node);
    default:
      return lowerOperation(context, node);
  }
}

function lowerUnary(context: Context, node: Lua.Unary): js.Expression {
  if (node.operator === "not") return js.not(lowerCondition(context, node.operand));
  if (node.operator !== "#") return lowerOperation(context, node);
  return lowerVarargRead(context, node) ?? lowerLength(context, node);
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
      return js.integer(node.value);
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
    case "MethodCall":
      return lowerSelection(context, node) ?? lowerCallValue(context, node);
  }
}

function lowerObserved(context: Context, node: Lua.Expression): js.Expression {
  return traceValue(context, node, countAllocation(context, node, lowerNode(context, node)));
}

/** A long chain is `($1 = a + b, $1 = $1 + c, …, $1)`. */
export function lowerExpression(context: Context, node: Lua.Expression): js.Expression {
  const links = context.chunk.facts.chains.links.get(node);
  if (links === undefined) return lowerObserved(context, node);
  const outer = context.chain;
  const value = context.temporary();
  context.chain = value;
  const steps = links.map((link) =>
    js.assign(
      value,
      context.releasing(() => lowerObserved(context, link)),
    ),
  );
  context.chain = outer;
  return js.sequence(steps, value);
}
