// Trees of integer operators that are likely to need all 64 bits run on 32-bit halves, so that only a value which
// leaves the function's locals can be a bigint. With `x` and `y` split, `x >> 32 ~ y` is:
//
//     x === null && y === null ? $join(y$high, x$high ^ y$low) : $bitXor(site, $shiftRight(site, …), …)

import { isSafeInteger } from "../../analysis/kinds/kind.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { Evaluation, isSimple, tight } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { generalOperation } from "./arithmetic.ts";
import { complement, constantHalves, HalfArithmetic } from "./halves.ts";
import {
  byHelper,
  deepestSplit,
  isInert,
  joinTrees,
  type Leaf,
  operatorOf,
  type Tree,
} from "./operator-trees.ts";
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

type Operation = Lua.Binary | Lua.Unary;

function wideOperation(context: Context, root: Lua.Expression, depth = 0): Operation | undefined {
  const node = context.isHot ? operatorOf(context, root, depth) : undefined;
  return node && context.chunk.facts.wideIntegers.isWide(node) ? node : undefined;
}

class WideTree {
  private readonly context: Context;
  private readonly arithmetic: HalfArithmetic;
  private readonly evaluation: Evaluation;
  private readonly guards = new Map<string, js.Expression>();
  private readonly splits = new Map<Lua.Expression | Variable, Split>();

  constructor(context: Context) {
    this.context = context;
    this.arithmetic = new HalfArithmetic(context);
    this.evaluation = new Evaluation(context);
  }

  /** `(leaves, guards ? fast(halves) : slow(the same tree of helpers))` */
  lower(
    root: Operation,
    fast: (halves: Halves) => js.Expression,
    slow: (value: js.Expression) => js.Expression,
  ) {
    const { context, evaluation, arithmetic } = this;
    const { leaves, build } = this.operation(root, 0);
    const held = leaves.filter((leaf, index) => this.evaluate(leaf, leaves.slice(index + 1)));
    const result = fast(build());
    const general = () =>
      context.asCold(() =>
        root.type === "Unary"
          ? generalOperation(context, root, tight(context, root.operand))
          : byHelper(context, root),
      );
    const code = js.guarded([...this.guards.values()], arithmetic.steps.before(result), () =>
      slow(general()),
    );
    for (const { node } of held) context.evaluated.delete(node);
    return evaluation.before(code);
  }

  private part(operand: Lua.Expression, depth: number, mayExpand = true): Tree<Halves> {
    const value = this.context.chunk.facts.wideIntegers.constantOf(operand);
    if (value !== undefined) return { leaves: [], build: () => constantHalves(value) };
    const node = mayExpand ? wideOperation(this.context, operand, depth) : undefined;
    return node
      ? this.operation(node, depth)
      : { leaves: [{ node: operand }], build: () => this.halvesOf(operand) };
  }

  private operation(node: Operation, depth: number): Tree<Halves> {
    const { context, arithmetic } = this;
    const map = (operand: Lua.Expression, apply: (value: Halves) => Halves): Tree<Halves> => {
      const { leaves, build } = this.part(operand, depth + 1);
      return { leaves, build: () => apply(build()) };
    };
    if (node.type === "Unary") return map(node.operand, complement);
    const { operator, right } = node;
    if (operator === "%") {
      const mask = constantHalves((context.chunk.facts.wideIntegers.constantOf(right) as bigint) - 1n);
      return map(node.left, (value) => arithmetic.combine("&", value, mask));
    }
    const left = (mayExpand: boolean) => this.part(node.left, depth + 1, mayExpand);
    if (operator !== "<<" && operator !== ">>")
      return joinTrees(context, left, this.part(right, depth + 1), (x, y) =>
        arithmetic.combine(operator, x, y),
      );
    const bits = Number(context.chunk.facts.wideIntegers.constantOf(right));
    if (bits >= 1 && bits <= 63) return map(node.left, (value) => arithmetic.shift(value, operator, bits));
    const count: Tree = { leaves: [{ node: right, guard: "isSafe" }], build: () => this.countOf(right) };
    return joinTrees(context, left, count, (value, code) => arithmetic.shiftBy(value, operator, code));
  }

  /** Evaluates a leaf in its turn, unless it can wait until its value is needed. Gives whether it did. */
  private evaluate({ node, guard }: Leaf, later: Leaf[]): boolean {
    const { context, evaluation } = this;
    const mustCopy = evaluation.mustCopy(
      node,
      later.map((leaf) => leaf.node),
    );
    if ((guard ? isSimple(context, node) : isInert(context, node)) && !mustCopy) return false;
    if (guard) {
      context.evaluated.set(node, evaluation.operand(node, mustCopy).code);
      return true;
    }
    // A float in loose form would pass for an integer.
    const kind = context.kind(node);
    const split = kind.loose ? undefined : evaluateSplit(context, evaluation, node);
    if (split) this.splits.set(node, split);
    context.evaluated.set(
      node,
      split ? joined(context, split, kind) : evaluation.operand(node, mustCopy).code,
    );
    return true;
  }

  private halvesOf(node: Lua.Expression): Halves {
    const { context } = this;
    const key = context.evaluated.has(node)
      ? node
      : (context.chunk.variableOf(withoutParentheses(node)) ?? node);
    let split = this.splits.get(key) ?? splitNamedBy(context, node);
    if (split === undefined) {
      split = splitTemporary(context);
      this.evaluation.setup.push(...assignParts(split, takeApart(context, tight(context, node))));
      this.splits.set(key, split);
    }
    for (const guard of integerGuards(split, context.kind(node))) this.guards.set(split.tag.name, guard);
    return split;
  }

  private countOf(node: Lua.Expression): js.Expression {
    const code = tight(this.context, node);
    if (!isSafeInteger(this.context.kind(node)))
      this.guards.set(`count ${node.start}`, this.context.helper("isSafe", code));
    return code;
  }
}

/** Gives nothing for an expression that shows no sign of needing it. */
export function lowerWideTree(context: Context, root: Lua.Expression): js.Expression | undefined {
  const node = wideOperation(context, root);
  const join = ({ high, low }: Halves) => context.helper("join", high, low);
  return node && new WideTree(context).lower(node, join, (value) => value);
}

/** Evaluates any expression into three temporaries. */
export function evaluateSplit(context: Context, evaluation: Evaluation, root: Lua.Expression): Split {
  const target = splitTemporary(context);
  const assign = (source: Split<js.Expression>) => {
    const [tag, high, low] = assignParts(target, source);
    return js.sequence([tag, high], low);
  };
  const node = context.depth < deepestSplit ? wideOperation(context, root) : undefined;
  const fast = (halves: Halves) => assign({ ...halves, tag: js.nullValue() });
  const slow = (value: js.Expression) => assign(takeApart(context, value));
  context.depth++;
  const code = context.releasing(() => {
    if (node) return new WideTree(context).lower(node, fast, slow);
    const variable = splitNamedBy(context, root);
    return variable ? assign(variable) : slow(tight(context, root));
  });
  context.depth--;
  const [steps, last] = js.splitSequence(code);
  evaluation.setup.push(...steps, last);
  return target;
}
