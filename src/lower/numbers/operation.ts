// Carries out an arithmetic or bitwise operator in the form that analysis/numbers/number-forms.ts chose for it.

import type { Operation } from "../../analysis/numbers/operator-trees.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import type * as js from "../javascript/builders.ts";
import { byHelper, lowerDirect, lowerGuarded, lowerScaled } from "./arithmetic.ts";
import { lowerFloatsOfMixed, lowerMixed } from "./mixed-numbers.ts";
import { lowerProductModulo, lowerWords } from "./operator-trees.ts";
import { lowerHalves } from "./wide-integers.ts";

export function lowerOperation(context: Context, node: Operation): js.Expression {
  const form = context.chunk.facts.numberForms.of(node);
  switch (form.name) {
    case "direct":
      return lowerDirect(context, node);
    case "guarded":
      return lowerGuarded(context, node);
    case "scaled":
      return lowerScaled(context, node as Lua.Binary);
    case "mixed":
      return lowerMixed(context, node as Lua.Binary);
    case "floats of mixed":
      return lowerFloatsOfMixed(context, node as Lua.Binary);
    case "words":
      return lowerWords(context, form.tree);
    case "product modulo":
      return lowerProductModulo(context, form.tree);
    case "halves":
      return lowerHalves(context, form.tree);
    default:
      return byHelper(context, node);
  }
}
