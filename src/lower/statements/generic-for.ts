// The generic `for`.

import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { mayGiveFourth } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { expandedList, results } from "../expressions/call.ts";
import * as js from "../javascript/builders.ts";
import { lowerBlock } from "./block.ts";
import { closeAfter } from "./closing.ts";
import { inLoop } from "./loops.ts";
import { placeAt } from "./places.ts";

/** See runtime/tables/iteration.ts. */
export function lowerGenericFor(context: Context, node: Lua.GenericFor): js.Statement[] {
  const { values, names } = node;
  const iteration = js.id(context.chunk.names.fresh("$iteration"));
  const place = placeAt(values[0], "iterate");
  const controls =
    values.length === 1 ? results(context, values[0]) : js.array(expandedList(context, values));
  // Only a function that keeps its frame has a use for the values themselves.
  const kept = context.chunk.facts.reflection.trace && js.id(context.chunk.names.fresh("$controls"));
  const begin = js.at(place.offset, context.helper("iterate", context.site(place), kept ?? controls));
  const keep = kept ? [js.declare("const", [[kept, context.helper("all", controls)]])] : [];
  const start = js.declare("const", [[iteration, begin]]);
  const loopState =
    kept &&
    (context.dialect.hasReadOnlyControl ? [0, 1, 3] : [0, 1, 2, 3]).map((index) =>
      index === 2 ? js.member(iteration, "first") : js.member(kept, js.number(index)),
    );

  const variables = names.map((name) => context.chunk.variableOf(name) as Variable);
  const valueAt = (index: number) =>
    index < 2
      ? js.member(iteration, index === 0 ? "first" : "second")
      : js.member(js.member(iteration, "values"), js.number(index));
  const opening = () => [
    js.declare(
      "let",
      variables.map((variable, index) => context.declarator(variable, names[index], valueAt(index))),
    ),
    ...context.loopStart(node),
  ];
  const loop = () =>
    inLoop(context, () => {
      const test = context.suspendable(place, (site) => js.call(js.member(iteration, "step"), site));
      return js.loop(null, test, null, lowerBlock(context, node.body, { variables, opening, loopState }));
    });
  const mayClose = context.dialect.hasClose && !context.chunk.profile.closesNothing && mayGiveFourth(node);
  return [
    ...keep,
    start,
    mayClose
      ? closeAfter(context, iteration, placeAt(node, "close", node.body.endLine), () => [loop()])
      : loop(),
  ];
}
