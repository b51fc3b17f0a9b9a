// The generic `for`: see runtime/tables/iteration.ts.

import * as uses from "../../../runtime/uses.ts";
import { type StandardLoop, standardLoopOf } from "../../analysis/calls/standard-loops.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { mayGiveFourth } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { callPlace, expandedList, results } from "../expressions/call.ts";
import { Evaluation, isVolatile } from "../expressions/operands.ts";
import { noticesCollections, release } from "../instrumentation/memory.ts";
import * as js from "../javascript/builders.ts";
import { type BlockOptions, lowerBlock } from "./block.ts";
import { closeAfter } from "./closing.ts";
import { inLoop } from "./loops.ts";
import { placeAt } from "./places.ts";

type Declaration = ReturnType<typeof js.declare>;

export function lowerGenericFor(context: Context, node: Lua.GenericFor): js.Statement[] {
  const { dialect } = context;
  const { facts, profile, names } = context.chunk;
  // The debug library and the collector can see the state of a loop, so for them it stays in its usual place.
  const isSeen = facts.reflection.trace !== undefined || noticesCollections(context);
  const standard = uses.toolchain && !isSeen ? standardLoopOf(node, facts) : undefined;
  if (uses.toolchain && standard?.over === "items") return [loopOverItems(context, node, standard.call)];
  const likely = isSeen || standard ? undefined : likelyLoopOf(context, node);
  // Before 5.5, `pairs` gives three values.
  const givesFourth = standard ? dialect.edition >= 5.5 : mayGiveFourth(node);
  const mayClose = dialect.hasClose && !profile.closesNothing && givesFourth;

  const iteration = js.id(names.fresh("$iteration"));
  const end = placeAt(node, "close", node.body.endLine);
  if (likely?.over === "items") {
    const list = js.id(names.fresh("$list"));
    const start = beginLikelyItems(context, likely.call, list, iteration);
    const loop = () => [loopOverLikelyItems(context, node, likely.call, list, iteration)];
    return [...start, ...(mayClose ? [closeAfter(context, iteration, end, loop)] : loop())];
  }
  // Only a function that keeps its frame has a use for the values themselves.
  const kept = facts.reflection.trace && js.id(names.fresh("$controls"));
  const keep = kept ? [js.declare("const", [[kept, context.helper("all", controlsOf(context, node))]])] : [];
  const uncertain = () =>
    likely
      ? beginLikelyEntries(context, likely.call)
      : beginAny(context, node.values[0], kept ?? controlsOf(context, node));
  const begin = uses.toolchain && standard ? beginEntries(context, standard.call) : uncertain();
  const start = js.declare(isSeen ? "let" : "const", [[iteration, begin]]);
  const loop = (header: Declaration | null) => steppingLoop(context, node, header, iteration, kept);
  const after = noticesCollections(context) ? [release(iteration)] : [];
  if (!mayClose) return isSeen ? [...keep, start, loop(null), ...after] : [loop(start)];
  return [...keep, start, closeAfter(context, iteration, end, () => [loop(null)]), ...after];
}

/** A loop that only looks as if it were over `pairs` or `ipairs`. Its code tests the callee. */
function likelyLoopOf(context: Context, { values, names }: Lua.GenericFor): StandardLoop | undefined {
  const { chains, functions } = context.chunk.facts;
  const [call] = values;
  if (!context.isHot || values.length > 1 || names.length > 2 || call.type !== "Call") return undefined;
  if (call.callee.type !== "Name" || call.arguments.length !== 1) return undefined;
  if (chains.isLink(call) || functions.calleeOf(call)) return undefined;
  const { name } = call.callee;
  return name === "pairs" || name === "ipairs"
    ? { over: name === "pairs" ? "entries" : "items", call }
    : undefined;
}

function controlsOf(context: Context, { values }: Lua.GenericFor): js.Expression {
  return values.length === 1 ? results(context, values[0]) : js.array(expandedList(context, values));
}

/** `$iterate(site, words(site, text))` */
function beginAny(context: Context, first: Lua.Expression, controls: js.Expression): js.Expression {
  const place = placeAt(first, "iterate");
  return js.at(place.offset, context.helper("iterate", context.site(place), controls));
}

/** The same, for a call whose callee and argument have been evaluated. */
function beginByCall(context: Context, call: Lua.Call, callee: js.Expression, argument: js.Expression) {
  const values = context.givesOne(call.arguments[0]) ? argument : js.spread(context.helper("all", argument));
  const invoke = (site: js.Expression) => js.call(context.helper("callable", callee), site, values);
  const mayYield = context.chunk.facts.yields.reachCall(call);
  return beginAny(context, call, context.suspendable(callPlace(context, call, "call"), invoke, mayYield));
}

/** `$plainEntries($1 = pairs, $2 = t) ?? $iterate(site, $callable($1)(site, $2))` */
function beginLikelyEntries(context: Context, call: Lua.Call): js.Expression {
  const evaluation = new Evaluation(context);
  const callee = evaluation.value(call.callee, isVolatile(context, call.callee)).code;
  const argument = evaluation.hold(results(context, call.arguments[0]));
  const general = beginByCall(context, call, callee, argument);
  return evaluation.before(js.firstPresent([context.helper("plainEntries", callee, argument), general]));
}

/** `const $list1 = t, $iteration1 = ipairs === $ipairs && $list1?.λtable ? $plainLoop : $iterate(…);` */
function beginLikelyItems(context: Context, call: Lua.Call, list: js.Identifier, iteration: js.Identifier) {
  const evaluation = new Evaluation(context);
  const callee = evaluation.value(call.callee, isVolatile(context, call.callee)).code;
  const argument = results(context, call.arguments[0]);
  const tests = [js.binary(callee, "===", context.chunk.helper("ipairs")), js.optional(list, "λtable")];
  const { edition } = context.dialect;
  if (edition >= 5.2 && edition < 5.4)
    tests.push(js.isNil(js.optional(js.member(list, "λmeta"), "__ipairs")));
  const begin = js.guarded(tests, context.chunk.helper("plainLoop"), () =>
    beginByCall(context, call, callee, list),
  );
  return evaluation.beforeStatements(
    js.declare("const", [
      [list, argument],
      [iteration, begin],
    ]),
  );
}

/** `$entriesOf(site, t)` */
function beginEntries(context: Context, call: Lua.Call): js.Expression {
  return context.slowPath("entriesOf", callPlace(context, call, "call"), results(context, call.arguments[0]));
}

function variablesOf(context: Context, { names }: Lua.GenericFor): Variable[] {
  return names.map((name) => context.chunk.variableOf(name) as Variable);
}

/** From 5.4 on a `return` in the body is no tail call, even if there is nothing to close. */
function lowerBody(context: Context, node: Lua.GenericFor, options: BlockOptions): js.Statement[] {
  const closers = context.dialect.hasClose ? 1 : 0;
  context.closers += closers;
  const body = lowerBlock(context, node.body, options);
  context.closers -= closers;
  return body;
}

/** `for (const $iteration1 = …; $iteration1.step(site); ) { let key = $iteration1.first, value = $iteration1.second; … }` */
function steppingLoop(
  context: Context,
  node: Lua.GenericFor,
  header: Declaration | null,
  iteration: js.Identifier,
  kept: js.Identifier | undefined,
): js.Statement {
  const variables = variablesOf(context, node);
  const valueAt = (index: number) =>
    index < 2
      ? js.member(iteration, index === 0 ? "first" : "second")
      : js.member(js.member(iteration, "values"), js.number(index));
  const opening = () => [
    js.declare(
      "let",
      variables.map((variable, index) => context.declarator(variable, node.names[index], valueAt(index))),
    ),
    ...context.loopStart(node),
  ];
  const loopState =
    kept &&
    (context.dialect.hasReadOnlyControl ? [0, 1, 3] : [0, 1, 2, 3]).map((index) =>
      index === 2 ? valueAt(0) : js.member(kept, js.number(index)),
    );
  return inLoop(context, () => {
    const test = stepOf(context, node, iteration);
    return js.loop(header, test, null, lowerBody(context, node, { variables, opening, loopState }));
  });
}

function stepOf(context: Context, node: Lua.GenericFor, iteration: js.Identifier): js.Expression {
  const place = placeAt(node.values[0], "iterate");
  return context.suspendable(place, (site) => js.call(js.member(iteration, "step"), site));
}

/** A `for` whose head carries the first two variables. */
function carryingLoop(
  context: Context,
  node: Lua.GenericFor,
  headOf: (
    counter: js.Identifier,
    item: js.Identifier,
  ) => [js.Declarator[], js.Expression, js.Expression | null],
): js.Statement {
  const { names, facts } = context.chunk;
  const variables = variablesOf(context, node);
  const loop = () => {
    for (const variable of variables) names.declare(variable);
    const copies: js.Declarator[] = [];
    /** The variable itself, unless the body could change it or has to share it. */
    const carrier = (index: number, hint: string) => {
      const variable = variables[index];
      if (variable && variable.writes.length === 0 && !facts.isOpen(variable))
        return context.nameOf(variable, node.names[index]);
      const name = js.id(names.fresh(hint));
      if (variable) copies.push(context.declarator(variable, node.names[index], name));
      return name;
    };
    const [header, test, update] = headOf(carrier(0, "$counter"), carrier(1, "$item"));
    for (const variable of variables.slice(2))
      copies.push(context.declarator(variable, variable.declaration));
    const opening = () => [
      ...(copies.length > 0 ? [js.declare("let", copies)] : []),
      ...context.loopStart(node),
    ];
    const body = lowerBody(context, node, { opening });
    return js.loop(js.declare("let", header), js.at(node.start, test), update, body);
  };
  return inLoop(context, () => names.inScope(loop));
}

/** `(item = $list1.λarray[i] ?? $itemAt($list1, i)) !== null` */
function findsItem(
  context: Context,
  call: Lua.Call,
  list: js.Identifier,
  counter: js.Identifier,
  item: js.Identifier,
) {
  const missing = js.at(callPlace(context, call, "call").offset, context.helper("itemAt", list, counter));
  const value = js.firstPresent([js.member(js.member(list, "λarray"), counter), missing]);
  return js.binary(js.assign(item, value), "!==", js.nullValue());
}

/** `for (let $list1 = $itemsOf(site, t), i = 1, item; …finds the item…; i += 1)` */
function loopOverItems(context: Context, node: Lua.GenericFor, call: Lua.Call): js.Statement {
  const place = callPlace(context, call, "call");
  const argument = results(context, call.arguments[0]);
  const items = js.at(place.offset, context.helper("itemsOf", context.site(place), argument));
  return carryingLoop(context, node, (counter, item) => {
    const list = js.id(context.chunk.names.fresh("$list"));
    const test = findsItem(context, call, list, counter, item);
    return [[[list, items], [counter, js.number(1)], [item]], test, js.assign(counter, js.number(1), "+=")];
  });
}

/** `for (let i = 0, item; $iteration1 === $plainLoop ? (i += 1, …finds the item…) : $iteration1.step(site) && (i = …); )` */
function loopOverLikelyItems(
  context: Context,
  node: Lua.GenericFor,
  call: Lua.Call,
  list: js.Identifier,
  iteration: js.Identifier,
): js.Statement {
  return carryingLoop(context, node, (counter, item) => {
    const plain = js.sequence(
      [js.assign(counter, js.number(1), "+=")],
      findsItem(context, call, list, counter, item),
    );
    const taken = [
      js.assign(counter, js.member(iteration, "first")),
      js.assign(item, js.member(iteration, "second")),
    ];
    const general = js.and([stepOf(context, node, iteration), js.sequence(taken, js.boolean(true))]);
    const isPlain = js.binary(iteration, "===", context.chunk.helper("plainLoop"));
    return [[[counter, js.number(0)], [item]], js.conditional(isPlain, plain, general), null];
  });
}
