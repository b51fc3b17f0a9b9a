// A chain of `..` is one call, as it is one instruction in Lua: `$concatAll(site, a, ", ", b)`.

import { isOnly, isSafeInteger, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { operatorPlace } from "../statements/places.ts";
import { tight } from "./operands.ts";

/** The operator that follows, in a chain that leans to the right. */
function nextOf(context: Context, { right }: Lua.Binary): Lua.Binary | undefined {
  const node = withoutParentheses(right);
  // A hook has to see the lines of each part.
  const isTraced = context.chunk.facts.reflection.trace !== undefined;
  return node.type === "Binary" && node.operator === ".." && !isTraced ? node : undefined;
}

export function lowerConcatenation(context: Context, node: Lua.Binary): js.Expression {
  const operands = [node.left];
  let last = node;
  for (let next = nextOf(context, last); next; next = nextOf(context, last)) {
    operands.push(next.left);
    last = next;
  }
  operands.push(last.right);
  const kinds = operands.map((operand) => context.kind(operand));
  const values = operands.map((operand) => tight(context, operand));
  if (kinds.every((kind) => isOnly(kind, Type.string) || isSafeInteger(kind))) {
    const startsAsText = kinds.slice(0, 2).some((kind) => isOnly(kind, Type.string));
    return [...(startsAsText ? [] : [js.string("")]), ...values].reduce((sum, value) =>
      js.binary(sum, "+", value),
    );
  }
  const place = operatorPlace(context, node, "concat", operands);
  return context.slowPath(values.length === 2 ? "concat" : "concatAll", place, ...values);
}
