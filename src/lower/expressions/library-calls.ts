// Calls of `type` and `select` whose answer the code can work out in place, once it has seen that the callee
// is still the library's:
//
//     ($1 = _ENV.type, $1 === $type ? typeof x === "string" : $first($callable($1)(site, x)) === "string")

import type * as Lua from "../../syntax/ast.ts";
import { isMultiple } from "../../syntax/spine.ts";
import { type Context, varargs } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { Evaluation, isSimple, isVolatile } from "./operands.ts";
import { varargHolder } from "./varargs.ts";

type Member = "type" | "select";

/** By the global's name, or by that of the global which a local starts with. */
function isCallTo(context: Context, node: Lua.Expression, member: Member): node is Lua.Call {
  if (node.type !== "Call" || !context.isHot || context.evaluated.has(node)) return false;
  const variable = context.chunk.variableOf(node.callee);
  const global = variable ? variable.initializer : node.callee;
  // A hook has to see the call.
  return global?.type === "Name" && global.name === member && !context.chunk.facts.reflection.trace;
}

/** `answer` is given the first argument, and adds any guards that it needs. `general` lowers the whole. */
function answerInPlace(
  context: Context,
  { callee, arguments: [argument] }: Lua.Call,
  member: Member,
  answer: (argument: js.Expression, guards: js.Expression[]) => js.Expression,
  general: () => js.Expression,
): js.Expression {
  const evaluation = new Evaluation(context);
  const target = evaluation.operand(callee, isVolatile(context, callee) && !isSimple(context, argument)).code;
  const held = evaluation.operand(argument);
  const guards = [js.binary(target, "===", context.chunk.helper(member))];
  const fast = answer(evaluation.tightened(held), guards);
  context.evaluated.set(callee, target).set(argument, held.code);
  const code = js.guarded(guards, fast, general);
  context.evaluated.delete(callee);
  context.evaluated.delete(argument);
  return evaluation.before(code);
}

function hasType(context: Context, value: js.Expression, name: string): js.Expression {
  if (name === "nil") return js.isNil(value);
  if (name === "string" || name === "function" || name === "boolean") return js.isType(value, name);
  if (name === "table") return js.and([js.isType(value, "object"), context.helper("isTable", value)]);
  const named = js.binary(context.helper("typeName", value), "===", js.string(name));
  return name === "number" ? js.or([js.isType(value, name), named]) : named;
}

/** `type(x) == "name"`. Gives nothing for any other comparison. */
export function lowerTypeTest(
  context: Context,
  { left, right }: Lua.Binary,
  general: () => js.Expression,
): js.Expression | undefined {
  const [call, name] = left.type === "String" ? [right, left] : [left, right];
  if (name.type !== "String" || !isCallTo(context, call, "type")) return undefined;
  if (call.arguments.length !== 1 || isMultiple(call.arguments[0])) return undefined;
  return answerInPlace(context, call, "type", (value) => hasType(context, value, name.value), general);
}

/** The first value of `select("#", ...)` or `select(n, ...)`. Gives nothing for any other call. */
export function lowerSelection(
  context: Context,
  node: Lua.Expression,
  general: () => js.Expression,
): js.Expression | undefined {
  if (!isCallTo(context, node, "select")) return undefined;
  const [selector, rest] = node.arguments;
  if (node.arguments.length !== 2 || rest.type !== "Vararg" || varargHolder(context)) return undefined;
  const answer = (position: js.Expression, guards: js.Expression[]) => {
    if (selector.type === "String" && selector.value === "#") return js.member(varargs(), "length");
    guards.push(context.helper("isSafe", position), js.binary(position, ">", js.number(0)));
    return js.member(varargs(), js.binary(position, "-", js.number(1)));
  };
  return answerInPlace(context, node, "select", answer, general);
}
