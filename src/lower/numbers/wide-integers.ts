// Trees of integer operators that are likely to need all 64 bits run on 32-bit halves, so that only a value which
// leaves the function's locals can be a bigint. With `x` and `y` split, `x >> 32 ~ y` is:
//
//     x === null && y === null ? $join(y$high, x$high ^ y$low) : $bitXor(site, $shiftRight(site, …), …)

import { type Branch, type Leaf, leavesOf, type Tree } from "../../analysis/numbers/operator-trees.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { Evaluation, isSimple, tight, tighten } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { complement, constantHalves, HalfArithmetic } from "./halves.ts";
import { byHelpers } from "./operator-trees.ts";
import {
  assignParts,
  type Halves,
  integerGuards,
  joined,
  type Split,
  splitNamedBy,
  splitTemporary,
  takeApart,
} from "./split-values.ts";

class WideTree {
  private readonly context: Context;
  private readonly arithmetic: HalfArithmetic;
  private readonly evaluation: Evaluation;
  private readonly guards = new Map<string, js.Expression>();
  /** Each leaf in its ordinary form. */
  private readonly values = new Map<Leaf, js.Expression>();
  /** The leaves that have been taken apart, and likewise by the name of the variable that holds one. */
  private readonly splits = new Map<Leaf | string, Split>();

  constructor(context: Context) {
    this.context = context;
    this.arithmetic = new HalfArithmetic(context);
    this.evaluation = new Evaluation(context);
  }

  /** `(leaves, guards ? fast(halves) : slow(the same tree of helpers))` */
  lower(
    tree: Branch,
    fast: (halves: Halves) => js.Expression,
    slow: (value: js.Expression) => js.Expression,
  ) {
    const leaves = leavesOf(tree).filter(({ constant }) => constant === undefined);
    for (const [index, leaf] of leaves.entries()) this.evaluate(leaf, leaves.slice(index + 1));
    const result = fast(this.halvesOf(tree));
    const general = () => slow(byHelpers(this.context, tree, (leaf) => this.valueOf(leaf)));
    return this.evaluation.before(
      js.guarded([...this.guards.values()], this.arithmetic.steps.before(result), general),
    );
  }

  private evaluate(leaf: Leaf, later: Leaf[]): void {
    const { context, evaluation } = this;
    const { node } = leaf;
    const kind = context.kind(node);
    const mustCopy = evaluation.mustCopy(
      node,
      later.map((other) => other.node),
    );
    // A count stays whole, and a float in loose form would pass for an integer.
    if ("guard" in leaf || kind.loose || isSimple(context, node)) {
      this.values.set(leaf, tighten(context, evaluation.operand(node, mustCopy)));
      return;
    }
    const split = splitNamedBy(context, node) ?? evaluateSplit(context, evaluation, node);
    this.splits.set(leaf, split);
    this.values.set(leaf, joined(context, split, kind));
  }

  private valueOf(leaf: Leaf): js.Expression {
    return this.values.get(leaf) as js.Expression;
  }

  private halvesOf(tree: Tree): Halves {
    if (!("operands" in tree)) return this.halvesOfLeaf(tree);
    const { arithmetic } = this;
    const { node, operands } = tree;
    const left = this.halvesOf(operands[0]);
    if (node.type === "Unary") return complement(left);
    const right = operands[1] as Leaf;
    if (node.operator === "%")
      return arithmetic.combine("&", left, constantHalves((right.constant ?? 0n) - 1n));
    if (node.operator !== "<<" && node.operator !== ">>")
      return arithmetic.combine(node.operator, left, this.halvesOf(right));
    if (right.constant !== undefined) return arithmetic.shift(left, node.operator, Number(right.constant));
    const count = this.valueOf(right);
    if (right.guard) this.guards.set(`count ${right.node.start}`, this.context.helper(right.guard, count));
    return arithmetic.shiftBy(left, node.operator, count);
  }

  private halvesOfLeaf(leaf: Leaf): Halves {
    if (leaf.constant !== undefined) return constantHalves(leaf.constant);
    const { context, splits } = this;
    const value = this.valueOf(leaf);
    const key = value.type === "Identifier" ? value.name : leaf;
    let split = splits.get(leaf) ?? splits.get(key);
    if (split === undefined) {
      split = splitTemporary(context);
      this.evaluation.setup.push(...assignParts(split, takeApart(context, value)));
      splits.set(key, split);
    }
    for (const guard of integerGuards(split, context.kind(leaf.node))) this.guards.set(split.tag.name, guard);
    return split;
  }
}

export function lowerHalves(context: Context, tree: Branch): js.Expression {
  const join = ({ high, low }: Halves) => context.helper("join", high, low);
  return new WideTree(context).lower(tree, join, (value) => value);
}

/** Evaluates any expression into three temporaries. */
export function evaluateSplit(context: Context, evaluation: Evaluation, root: Lua.Expression): Split {
  const { numberForms, chains } = context.chunk.facts;
  const target = splitTemporary(context);
  const assign = (source: Split<js.Expression>) => {
    const [tag, high, low] = assignParts(target, source);
    return js.sequence([tag, high], low);
  };
  const node = withoutParentheses(root);
  const form = chains.isLink(node) ? undefined : numberForms.forms.get(node);
  const fast = (halves: Halves) => assign({ ...halves, tag: js.nullValue() });
  const slow = (value: js.Expression) => assign(takeApart(context, value));
  const code = context.releasing(() => {
    if (form?.name === "halves") return new WideTree(context).lower(form.tree, fast, slow);
    const variable = splitNamedBy(context, root);
    return variable ? assign(variable) : slow(tight(context, root));
  });
  const [steps, last] = js.splitSequence(code);
  evaluation.setup.push(...steps, last);
  return target;
}
