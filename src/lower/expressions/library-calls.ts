// Calls of `type` and `select` whose answer the code can work out in place. Unless the whole program shows that
// the callee is the library's, the code first makes sure:
//
//     $1 = _ENV.type;
//     if ($1 === $type ? typeof x === "string" : $first($callable($1)(site, x)) === "string") …

import type * as Lua from "../../syntax/ast.ts";
import { isMultiple } from "../../syntax/spine.ts";
import { type Context, varargs } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { callWithValues } from "./call.ts";
import { Evaluation, isSimple, isVolatile } from "./operands.ts";
import { varargHolder } from "./varargs.ts";

type Member = "type" | "select";

/** By the global's name, or by that of the global which a local starts with. */
function isCallTo(context: Context, node: Lua.Expression, member: Member): node is Lua.Call {
  const { chains, reflection } = context.chunk.facts;
  // A hook has to see the call.
  if (node.type !== "Call" || chains.isLink(node) || reflection.trace) return false;
  if (context.chunk.profile.standardFunctionAt?.(node.callee) === member) return true;
  const variable = context.chunk.variableOf(node.callee);
  const global = variable ? variable.initializer : node.callee;
  return context.isHot && global?.type === "Name" && global.name === member;
}

interface Answers {
  /** Is given the first argument, and adds any guards that it needs. */
  inPlace(argument: js.Expression, guards: js.Expression[]): js.Expression;
  /** Is given the first result of an ordinary call. */
  byCall(result: js.Expression): js.Expression;
}

function answer(
  context: Context,
  node: Lua.Call,
  member: Member,
  { inPlace, byCall }: Answers,
): js.Expression {
  const { callee, arguments: values } = node;
  const evaluation = new Evaluation(context);
  const isCertain = context.chunk.profile.standardFunctionAt?.(callee) === member;
  const target = isCertain
    ? undefined
    : evaluation.operand(callee, isVolatile(context, callee) && !isSimple(context, values[0])).code;
  const argument = evaluation.value(values[0]).code;
  const guards = target ? [js.binary(target, "===", context.chunk.helper(member))] : [];
  const fast = inPlace(argument, guards);
  const rest = values.length > 1 ? [js.spread(varargs())] : [];
  const general = () =>
    byCall(callWithValues(context, node, target ?? context.chunk.helper(member), [argument, ...rest]));
  return evaluation.before(js.guarded(guards, fast, general));
}

function hasType(context: Context, value: js.Expression, name: string): js.Expression {
  if (name === "nil") return js.isNil(value);
  if (name === "string" || name === "function" || name === "boolean") return js.isType(value, name);
  if (name === "table") return js.binary(js.optional(value, "λtable"), "===", js.boolean(true));
  if (name === "number") return js.or([js.isType(value, name), context.helper("isNumber", value)]);
  return js.binary(context.helper("typeName", value), "===", js.string(name));
}

/** `type(x) == "name"`. Gives nothing for any other comparison. */
export function lowerTypeTest(context: Context, { left, right }: Lua.Binary): js.Expression | undefined {
  const [call, name] = left.type === "String" ? [right, left] : [left, right];
  if (name.type !== "String" || !isCallTo(context, call, "type")) return undefined;
  if (call.arguments.length !== 1 || isMultiple(call.arguments[0])) return undefined;
  return answer(context, call, "type", {
    inPlace: (value) => hasType(context, value, name.value),
    byCall: (result) => js.binary(result, "===", js.string(name.value)),
  });
}

/** The first value of `select("#", ...)` or `select(n, ...)`. Gives nothing for any other call. */
export function lowerSelection(context: Context, node: Lua.Expression): js.Expression | undefined {
  if (!isCallTo(context, node, "select")) return undefined;
  const [selector, rest] = node.arguments;
  if (node.arguments.length !== 2 || rest.type !== "Vararg" || varargHolder(context)) return undefined;
  return answer(context, node, "select", {
    inPlace(position, guards) {
      if (selector.type === "String" && selector.value === "#") return js.member(varargs(), "length");
      guards.push(context.helper("isSafe", position), js.binary(position, ">", js.number(0)));
      return js.member(varargs(), js.binary(position, "-", js.number(1)));
    },
    byCall: (result) => result,
  });
}
