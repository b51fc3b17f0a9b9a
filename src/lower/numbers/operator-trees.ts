// A tree of operators that runs natively as a whole, behind one guard on its leaves.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { Evaluation, isSimple, isVolatile, tight } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { generalOperation } from "./arithmetic.ts";

export interface Leaf {
  node: Lua.Expression;
  /** The helper that tells whether the leaf suits the native operators, unless its kind already does. */
  guard?: "isSafe" | "isWord" | "isCount" | "isDivisor";
}

export interface Tree<Code = js.Expression> {
  leaves: Leaf[];
  /** Gives the native code, once the leaves are evaluated. */
  build(): Code;
}

const deepestTree = 12;
/** Past this depth, an operand is left to `context.expression`, which lowers a long chain without recursion. */
export const deepestSplit = 16;

/** The operator at the top of an expression, if the expression can join a tree at this depth. */
export function operatorOf(context: Context, root: Lua.Expression, depth: number) {
  const node = withoutParentheses(root);
  if (depth > deepestTree || context.evaluated.has(root) || context.evaluated.has(node)) return undefined;
  return (node.type === "Binary" || node.type === "Unary") && !context.kind(node).loose ? node : undefined;
}

/** Whether evaluating the expression has no effect. */
export function isInert(context: Context, node: Lua.Expression): boolean {
  return isSimple(context, node) || context.chunk.variableOf(withoutParentheses(node)) !== undefined;
}

/**
 * Leaves are evaluated before any operator runs, so none with an effect may come after an operator:
 * the left side is expanded only if the right side's leaves are inert.
 */
export function joinTrees<Code, Right>(
  context: Context,
  left: (mayExpand: boolean) => Tree<Code>,
  right: Tree<Right>,
  combine: (left: Code, right: Right) => Code,
): Tree<Code> {
  const { leaves, build } = left(right.leaves.every(({ node }) => isInert(context, node)));
  return { leaves: [...leaves, ...right.leaves], build: () => combine(build(), right.build()) };
}

export function byHelper(context: Context, node: Lua.Binary): js.Expression {
  if (!isVolatile(context, node.left)) {
    return generalOperation(context, node, tight(context, node.left), tight(context, node.right));
  }
  const evaluation = new Evaluation(context);
  const left = evaluation.value(node.left, evaluation.mustCopy(node.left, [node.right]));
  return evaluation.before(generalOperation(context, node, left.code, evaluation.value(node.right).code));
}

function guardsOf(context: Context, leaves: Leaf[]): js.Expression[] {
  const guards = new Map<unknown, js.Expression>();
  for (const { node, guard } of leaves) {
    if (guard === undefined) continue;
    const code = tight(context, node);
    guards.set(code.type === "Identifier" ? guard + code.name : code, context.helper(guard, code));
  }
  return [...guards.values()];
}

/** `guards ? finish(native tree) : the same tree of helpers` */
export function lowerTree(
  context: Context,
  root: Lua.Binary,
  tree: Tree,
  finish: (code: js.Expression) => js.Expression,
) {
  const nodes = tree.leaves.map(({ node }) => node);
  const evaluation = new Evaluation(context);
  const held = nodes.filter((node, index) => {
    const mustCopy = evaluation.mustCopy(node, nodes.slice(index + 1));
    if (isSimple(context, node) && !mustCopy) return false;
    context.evaluated.set(node, evaluation.operand(node, mustCopy).code);
    return true;
  });
  const general = () => context.asCold(() => byHelper(context, root));
  const code = evaluation.before(js.guarded(guardsOf(context, tree.leaves), finish(tree.build()), general));
  for (const node of held) context.evaluated.delete(node);
  return code;
}
