// A function as a debugger needs it: one body, and no wrapper in the same script. See runtime/reflection/debugger.ts.
//
//     $steppable(site, $decoy1, { area: function* ($self, $, w, h) { … } })

import type * as Js from "estree";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";

/** How such a function refers to itself. */
export const steppableSelf = "$self";

export function steppableFunction(
  outer: Context,
  name: js.Identifier,
  definition: js.Expression,
  parameters: Js.Pattern[],
  body: js.Statement[],
): js.Expression {
  const decoy = outer.chunk.hoist("decoy", "$decoy", (identifier) =>
    js.declareFunction(js.functionOf(identifier, [], [], true)),
  );
  const generator = js.functionOf(null, [js.id(steppableSelf), ...parameters], body, true);
  // A key names the function without hiding a variable of that name from it.
  const holder = js.object({ [name.name]: js.at(name.origin as number, generator, name.originalName) });
  return outer.helper("steppable", definition, decoy, holder);
}
