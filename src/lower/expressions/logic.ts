// Conditions, and the operators `and`, `or` and `not`.

import { isOnly, type Kind, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { traceCondition } from "../instrumentation/frames.ts";
import * as js from "../javascript/builders.ts";
import { Evaluation, tight } from "./operands.ts";

function isTruthy(context: Context, code: js.Expression, kind: Kind): js.Expression {
  if (kind.types === Type.boolean) return code;
  if (!(kind.types & Type.boolean)) return js.isPresent(code);
  const [steps, value] = js.splitSequence(code);
  if (context.chunk.profile.debug || (value.type !== "Identifier" && !context.isHottest))
    return js.sequence(steps, context.helper("truthy", value));
  const name = value.type === "Identifier" ? value : context.releasing(() => context.temporary());
  const first = name === value ? name : js.assign(name, value);
  const isNotFalse = (mention: js.Expression) => js.binary(mention, "!==", js.boolean(false));
  return js.sequence(
    steps,
    kind.types & Type.nil ? js.and([js.isPresent(first), isNotFalse(name)]) : isNotFalse(value),
  );
}

/** A JavaScript boolean that says whether Lua takes the expression for true. */
export function lowerCondition(context: Context, root: Lua.Expression): js.Expression {
  const node = withoutParentheses(root);
  const isLogical = node.type === "Binary" && (node.operator === "and" || node.operator === "or");
  if (!isLogical || context.chunk.facts.chains.isLink(node)) {
    return isTruthy(context, context.expression(root), context.kind(root));
  }
  const [left, right] = [node.left, node.right].map((side) => lowerCondition(context, side));
  return js.logical(left, node.operator === "and" ? "&&" : "||", right);
}

/** The condition of an `if` or of a loop. */
export function lowerTest(context: Context, node: Lua.Expression): js.Expression {
  return traceCondition(context, node, lowerCondition(context, node));
}

export function lowerLogical(context: Context, node: Lua.Binary): js.Expression {
  const { left, right } = node;
  const kind = context.kind(left);
  const isOr = node.operator === "or";
  if (isOr && left.type === "Binary" && left.operator === "and" && !context.chunk.facts.chains.isLink(left)) {
    // `test and a or b` is a conditional, so long as `a` cannot be false.
    if (!(context.kind(left.right).types & (Type.nil | Type.boolean))) {
      return js.conditional(
        lowerCondition(context, left.left),
        tight(context, left.right),
        tight(context, right),
      );
    }
  }
  if (isOnly(kind, Type.nil | Type.boolean | Type.table | Type.function)) {
    // The two languages agree on which of these values are true.
    return js.logical(tight(context, left), isOr ? "||" : "&&", tight(context, right));
  }
  if (isOr && !(kind.types & Type.boolean))
    return js.logical(tight(context, left), "??", tight(context, right));
  const evaluation = new Evaluation(context);
  const { code } = evaluation.value(left);
  const other = tight(context, right);
  return evaluation.before(
    js.conditional(isTruthy(context, code, kind), isOr ? code : other, isOr ? other : code),
  );
}
