// Calls, and lists of expressions whose last may give any number of values.

import { tailCountMask, yieldableBit } from "../../../runtime/calls/sites.ts";
import { Type } from "../../analysis/kinds/kind.ts";
import type { FunctionScope } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { type Context, callerSite, furtherSite, type Place } from "../context.ts";
import { traceCallee, traceValue } from "../instrumentation/frames.ts";
import * as js from "../javascript/builders.ts";
import { describe } from "../statements/places.ts";
import { lookUp } from "./indexing.ts";
import { Evaluation, isSimple, isVolatile, tight } from "./operands.ts";
import { lowerVarargList } from "./varargs.ts";

type CallNode = Lua.Call | Lua.MethodCall;

/** Library functions that look at the function calling them, or at its caller. */
const takesLevel = new Set(["error", "getinfo", "traceback", "getfenv", "setfenv", "module"]);

export function isCall(node: Lua.Expression): node is CallNode {
  return node.type === "Call" || node.type === "MethodCall";
}

/** All the values of an expression, as the runtime's `Results`. */
export function results(context: Context, node: Lua.Expression): js.Expression {
  if (node.type === "Vararg") return traceValue(context, node, lowerVarargList(context, node));
  if (!isCall(node)) return tight(context, node);
  return context.releasing(() => traceValue(context, node, lowerCall(context, node)));
}

/** All the values of an expression, as an array. */
export function resultList(context: Context, node: Lua.Expression): js.Expression {
  const code = results(context, node);
  return node.type === "Vararg" ? code : context.helper("all", code);
}

/** `a, b, ...$all(f())` */
export function expandedList(context: Context, nodes: Lua.Expression[]): js.Argument[] {
  return nodes.map((node, index) =>
    index < nodes.length - 1 || context.givesOne(node)
      ? tight(context, node)
      : js.spread(resultList(context, node)),
  );
}

export function lowerCallValue(context: Context, node: CallNode): js.Expression {
  const code = lowerCall(context, node);
  return context.givesOne(node) ? code : context.helper("first", code);
}

/** The first result of a call whose callee and arguments have been evaluated. */
export function callWithValues(
  context: Context,
  node: Lua.Call,
  callee: js.Expression,
  values: js.Argument[],
) {
  const invoke = (site: js.Expression) => js.call(context.helper("callable", callee), site, ...values);
  const mayYield = context.chunk.facts.yields.reachCall(node);
  return context.helper("first", context.suspendable(callPlace(context, node, "call"), invoke, mayYield));
}

/** Whether it is a call of `error` whose failure the function may return to `pcall`. */
function handsBack(context: Context, node: CallNode): boolean {
  return context.closers === 0 && context.chunk.facts.protectedCalls.errors.has(node);
}

export function lowerCallStatement(context: Context, node: CallNode): js.Statement {
  const code = results(context, node);
  if (!handsBack(context, node)) return js.statement(code);
  const outcome = context.releasing(() => context.temporary());
  return js.branch(context.helper("hasFailed", js.assign(outcome, code)), context.returns(outcome));
}

function calleeName({ callee }: Lua.Call): string | undefined {
  if (callee.type === "Name") return callee.name;
  return callee.type === "Index" && callee.key.type === "String" ? callee.key.value : undefined;
}

export function callPlace(context: Context, node: CallNode, operation: string): Place {
  const line = node.callLine;
  if (node.type === "MethodCall") {
    return {
      offset: node.method.start,
      line,
      operation,
      operands: [
        `${context.chunk.facts.scopes.fieldCalls?.has(node) ? "field" : "method"} '${node.method.value}'`,
      ],
    };
  }
  const offset = node.callee.type === "Index" ? node.callee.key.start : node.callee.start;
  return { offset, line, operation, operands: [describe(context, node.callee)] };
}

/** The value to call, and what goes first among the arguments: the object of a method, or one more site. */
function lowerCallee(
  context: Context,
  node: CallNode,
  evaluation: Evaluation,
  tail: Place | undefined,
): [js.Expression, js.Expression[]] {
  if (node.type === "MethodCall") {
    const { code } = evaluation.value(node.object, isVolatile(context, node.object));
    const { start, line, value } = node.method;
    const place = { offset: start, line, operation: "index", operands: [describe(context, node.object)] };
    return [traceCallee(context, lookUp(context, place, code, value), tail), [code]];
  }
  const value = traceCallee(context, tight(context, node.callee), tail);
  const callee = handsBack(context, node) ? context.helper("handBack", callerSite(), value) : value;
  const name = calleeName(node);
  const { functions, reflection } = context.chunk.facts;
  if (reflection.checkers.has(functions.calleeOf(node) as FunctionScope)) return [callee, [callerSite()]];
  if (name === "error" && reflection.checkers.has(context.scope))
    return [context.helper("withCaller", callerSite(), callee, js.nil(), furtherSite()), []];
  if (name === undefined || !takesLevel.has(name) || (name === "error" && node.arguments.length < 2))
    return [callee, []];
  const needsClosure =
    name === "getinfo" || name === "module" || (!context.dialect.hasEnvironmentVariable && name !== "error");
  const closure = needsClosure ? [js.id(context.selfName)] : [];
  return [context.helper("withCaller", callerSite(), callee, ...closure), []];
}

/** Turns the callee into a function, lowers the arguments, and gives what makes the call from a site. */
function prepare(
  context: Context,
  node: CallNode,
  evaluation: Evaluation,
  toFunction: (callee: js.Expression) => js.Expression,
  tail?: Place,
): (site: js.Expression) => js.Expression {
  const { functions } = context.chunk.facts;
  const [value, receiver] = lowerCallee(context, node, evaluation, tail);
  const callee = toFunction(value);
  const { offset } = callPlace(context, node, "call");
  const call = (target: js.Expression, site: js.Expression, args: js.Argument[]) =>
    js.at(offset, js.call(target, site, ...receiver, ...args));
  const last = node.arguments.at(-1);
  const known = functions.calleeOf(node)?.node;
  const dropsExtras =
    known?.type === "Function" && !known.isVararg && known.parameters.length <= node.arguments.length;
  if (dropsExtras || !last || !isCall(last) || context.givesOne(last) || !context.isHot) {
    const args = dropsExtras
      ? node.arguments.map((argument) => tight(context, argument))
      : expandedList(context, node.arguments);
    return (site) => call(callee, site, args);
  }
  // Most calls give one value, which needs no array: $isList($2 = g()) ? $1(site, a, ...$2) : $1(site, a, $2)
  const target = known ? callee : evaluation.hold(callee);
  const leading = node.arguments
    .slice(0, -1)
    .map((argument) => evaluation.value(argument, isVolatile(context, argument)).code);
  const final = evaluation.hold(results(context, last));
  return (site) =>
    js.conditional(
      context.helper("isList", final),
      call(target, site, [...leading, js.spread(final)]),
      call(target, site, [...leading, final]),
    );
}

/** `$callable(f)(site, a, b)` */
function lowerCall(context: Context, node: CallNode): js.Expression {
  const evaluation = new Evaluation(context);
  const isFunction = node.type === "Call" && context.kind(node.callee).types === Type.function;
  const invoke = prepare(context, node, evaluation, (callee) =>
    isFunction ? callee : context.helper("callable", callee),
  );
  const place = callPlace(context, node, "call");
  return evaluation.before(context.suspendable(place, invoke, context.chunk.facts.yields.reachCall(node)));
}

/** `return f(a)`, in constant space: see runtime/calls/calls.ts. */
export function lowerTailCall(context: Context, node: CallNode): js.Statement[] {
  const { functions } = context.chunk.facts;
  const known = functions.calleeOf(node);
  if (known === context.scope && canRestart(context, node)) return restart(context, node);
  const evaluation = new Evaluation(context);
  if (known !== undefined && !functions.of(known).makesTailCalls) {
    // The chain ends there, so the callee can simply take this function's place.
    const invoke = prepare(context, node, evaluation, (callee) => callee);
    // In 5.1 the function that it replaces still counts as a level.
    const site =
      context.dialect.version === "5.1" ? js.binary(callerSite(), "+", js.number(1)) : callerSite();
    return evaluation.beforeStatements(returnInFrame(context, invoke(site)));
  }
  const place = callPlace(context, node, "tail");
  const invoke = prepare(
    context,
    node,
    evaluation,
    (callee) => context.helper("tail", callerSite(), callee),
    place,
  );
  const offset = context.siteOffset(place);
  const inherited = js.binary(callerSite(), "&", js.number(yieldableBit | tailCountMask));
  const call = invoke(js.binary(context.chunk.siteCode(offset + 1), "+", inherited));
  return evaluation.beforeStatements(context.returns(context.helper("settle", callerSite(), call)));
}

function canRestart(context: Context, node: CallNode): boolean {
  const { node: definition, parameters } = context.scope;
  if (definition.type !== "Function" || definition.isVararg || parameters.some(({ captured }) => captured))
    return false;
  const last = node.arguments.at(-1);
  return last === undefined || node.arguments.length >= parameters.length || context.givesOne(last);
}

/** `$1 = n - 1; n = $1; continue $restart;` */
function restart(context: Context, node: CallNode): js.Statement[] {
  context.restarts = true;
  const evaluation = new Evaluation(context);
  const values = node.arguments.map((argument) => {
    const isVariable = isSimple(context, argument) && context.expression(argument).type === "Identifier";
    return evaluation.value(argument, isVariable).code;
  });
  const updates = context.scope.parameters.map((parameter, index) =>
    js.statement(js.assign(context.variable(parameter), values[index] ?? js.nil())),
  );
  return evaluation.beforeStatements(...updates, js.jump("ContinueStatement", "$restart"));
}

/** `return [f()][0]`, where the engine would drop the frame of a function that ends in a call. */
export function returnInFrame(context: Context, results: js.Expression): js.Statement {
  const { avoidsTailCalls } = context.chunk.profile;
  return context.returns(avoidsTailCalls ? js.member(js.array([results]), js.number(0)) : results);
}
