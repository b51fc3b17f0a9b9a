// `(a * b + c) % m`, the step of hashes and random generators, whose product often passes 2^53:
//
//     $isSafe(a) && $isSafe(b) && $isSafe(c) && $isDivisor(m) ? $productModulo(a, b, c, m) : …

import { isSafeInteger } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import { tight } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { isInert, type Leaf, lowerTree, operatorOf } from "./operator-trees.ts";

/** The operands of an operator whose result is in doubt. */
function operandsOf(context: Context, root: Lua.Expression, operator: string) {
  const node = operatorOf(context, root, 0);
  const matches = node?.type === "Binary" && node.operator === operator && !isSafeInteger(context.kind(node));
  return matches ? [node.left, node.right] : undefined;
}

/** Gives nothing for any other expression. */
export function lowerProductModulo(context: Context, node: Lua.Binary): js.Expression | undefined {
  if (node.operator !== "%" || !context.isHot || !context.dialect.hasIntegers) return undefined;
  const [product, addend] = operandsOf(context, node.left, "+") ?? [node.left];
  const factors = operandsOf(context, product, "*");
  const later = addend ? [addend, node.right] : [node.right];
  if (!factors || context.kind(node).loose || !later.every((operand) => isInert(context, operand)))
    return undefined;
  const leaves = [...factors, ...later].map((operand): Leaf => {
    const kind = context.kind(operand);
    if (operand === node.right)
      return { node: operand, guard: isSafeInteger(kind) && kind.min > 0 ? undefined : "isDivisor" };
    return { node: operand, guard: isSafeInteger(kind) ? undefined : "isSafe" };
  });
  const value = (operand: Lua.Expression | undefined) => (operand ? tight(context, operand) : js.number(0));
  const build = () => context.helper("productModulo", ...[...factors, addend, node.right].map(value));
  return lowerTree(context, node, { leaves, build }, (code) => code);
}
