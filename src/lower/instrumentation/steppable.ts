// A function as a debugger needs it: one body, and no wrapper in the same script. See runtime/debugging/functions.ts.
//
//     $debuggable(site, $decoy1, [$names1], { area: function* ($, w, h) { … } })

import type * as Js from "estree";
import type { FunctionScope } from "../../analysis/scopes/scope-facts.ts";
import type { ChunkContext } from "../chunk-context.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

const namesList = js.id("$names");

export function steppableFunction(
  outer: Context,
  scope: FunctionScope,
  name: js.Identifier,
  definition: js.Expression,
  parameters: Js.Pattern[],
  body: js.Statement[],
): js.Expression {
  const decoy = outer.chunk.hoist("decoy", "$decoy", (identifier) =>
    js.declareFunction(js.functionOf(identifier, [], [], true)),
  );
  const { isCell } = outer.chunk.facts.reflection;
  const cells = scope.upvalues.some(isCell)
    ? [js.array(scope.upvalues.map(({ name }) => js.string(name)))]
    : [];
  const last = parameters[parameters.length - 1];
  if (last.type === "RestElement") last.argument = js.at(name.origin as number, last.argument, "...");
  const generator = js.functionOf(null, parameters, body, true);
  // A key names the function without hiding a variable of that name from it.
  const holder = js.object({ [name.name]: js.at(name.origin as number, generator, name.originalName) });
  return outer.helper("debuggable", definition, decoy, js.array([namesList, ...cells]), holder);
}

/** The JavaScript names of the chunk's variables, outer ones first, among which Lua in a debugger looks for its own. */
export function declareNames({ facts: { scopes }, names }: ChunkContext): js.Statement {
  const owners = new Set([scopes.chunk, ...scopes.functions.values()]);
  const variables = [
    scopes.environment,
    ...[...owners].flatMap((scope) => [...scope.parameters, ...scope.variables]),
  ];
  const all = new Set(
    variables.sort((a, b) => a.index - b.index).flatMap((variable) => names.of(variable) ?? []),
  );
  return js.declare("const", [[namesList, js.array([...all].map(js.string))]]);
}
