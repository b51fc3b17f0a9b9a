// The generic `for`: see runtime/tables/iteration.ts.

import * as uses from "../../../runtime/uses.ts";
import { standardLoopOf } from "../../analysis/calls/standard-loops.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { mayGiveFourth } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { callPlace, expandedList, results } from "../expressions/call.ts";
import { noticesCollections, release } from "../instrumentation/memory.ts";
import * as js from "../javascript/builders.ts";
import { type BlockOptions, lowerBlock } from "./block.ts";
import { closeAfter } from "./closing.ts";
import { inLoop } from "./loops.ts";
import { placeAt } from "./places.ts";

export function lowerGenericFor(context: Context, node: Lua.GenericFor): js.Statement[] {
  const { dialect } = context;
  const { facts, profile } = context.chunk;
  // The debug library and the collector can see the state of a loop, so for them it stays in its usual place.
  const isSeen = facts.reflection.trace !== undefined || noticesCollections(context);
  const standard = uses.toolchain && !isSeen ? standardLoopOf(node, facts) : undefined;
  if (uses.toolchain && standard?.over === "items") return [loopOverItems(context, node, standard.call)];
  // Before 5.5, `pairs` gives three values.
  const givesFourth = standard ? dialect.edition >= 5.5 : mayGiveFourth(node);
  const mayClose = dialect.hasClose && !profile.closesNothing && givesFourth;

  const iteration = js.id(context.chunk.names.fresh("$iteration"));
  // Only a function that keeps its frame has a use for the values themselves.
  const kept = facts.reflection.trace && js.id(context.chunk.names.fresh("$controls"));
  const keep = kept ? [js.declare("const", [[kept, context.helper("all", controlsOf(context, node))]])] : [];
  const begin =
    uses.toolchain && standard ? beginEntries(context, standard.call) : beginAny(context, node, kept);
  const start = js.declare(isSeen ? "let" : "const", [[iteration, begin]]);
  const loop = (header: typeof start | null) => steppingLoop(context, node, header, iteration, kept);
  const after = noticesCollections(context) ? [release(iteration)] : [];
  if (!mayClose) return isSeen ? [...keep, start, loop(null), ...after] : [loop(start)];
  const end = placeAt(node, "close", node.body.endLine);
  return [...keep, start, closeAfter(context, iteration, end, () => [loop(null)]), ...after];
}

function controlsOf(context: Context, { values }: Lua.GenericFor): js.Expression {
  return values.length === 1 ? results(context, values[0]) : js.array(expandedList(context, values));
}

/** `$iterate(site, words(site, text))` */
function beginAny(context: Context, node: Lua.GenericFor, kept: js.Identifier | undefined): js.Expression {
  const controls = kept ?? controlsOf(context, node);
  const place = placeAt(node.values[0], "iterate");
  return js.at(place.offset, context.helper("iterate", context.site(place), controls));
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
  header: ReturnType<typeof js.declare> | null,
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
    const place = placeAt(node.values[0], "iterate");
    const test = context.suspendable(place, (site) => js.call(js.member(iteration, "step"), site));
    return js.loop(header, test, null, lowerBody(context, node, { variables, opening, loopState }));
  });
}

/** `for (let $list1 = $itemsOf(site, t), i = 1, item; (item = $list1.λarray[i] ?? $itemAt($list1, i)) !== null; i += 1)` */
function loopOverItems(context: Context, node: Lua.GenericFor, call: Lua.Call): js.Statement {
  const { names, facts } = context.chunk;
  const place = callPlace(context, call, "call");
  const argument = results(context, call.arguments[0]);
  const items = js.at(place.offset, context.helper("itemsOf", context.site(place), argument));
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
    const [list, counter, item] = [js.id(names.fresh("$list")), carrier(0, "$counter"), carrier(1, "$item")];
    for (const variable of variables.slice(2))
      copies.push(context.declarator(variable, variable.declaration));
    const header = js.declare("let", [[list, items], [counter, js.number(1)], [item]]);
    const missing = js.at(place.offset, context.helper("itemAt", list, counter));
    const value = js.firstPresent([js.member(js.member(list, "λarray"), counter), missing]);
    const test = js.binary(js.assign(item, value), "!==", js.nullValue());
    const opening = () => [
      ...(copies.length > 0 ? [js.declare("let", copies)] : []),
      ...context.loopStart(node),
    ];
    const update = js.assign(counter, js.number(1), "+=");
    return js.loop(header, js.at(node.start, test), update, lowerBody(context, node, { opening }));
  };
  return inLoop(context, () => names.inScope(loop));
}
