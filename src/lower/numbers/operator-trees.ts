// A tree of operators that runs natively as a whole, behind one guard on its leaves:
//
//     (a << 5 | a >> 27) & 0xFFFFFFFF
//     $isWord(a) ? (a << 5 | a >>> 27) >>> 0 : $bitAnd(site, $bitOr(site, …), 4294967295)

import { type Branch, type Leaf, leavesOf, type Tree } from "../../analysis/numbers/operator-trees.ts";
import type { Context } from "../context.ts";
import { Evaluation, tighten } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { generalOperation } from "./arithmetic.ts";

/** Gives the code that reads a leaf which has been evaluated. */
export type ReadLeaf = (leaf: Leaf) => js.Expression;

const nativeOperators: Record<string, "&" | "|" | "^" | "<<" | ">>>" | undefined> = {
  "&": "&",
  "|": "|",
  "~": "^",
  "<<": "<<",
  ">>": ">>>",
};

/** The same tree with a helper for each operator, for when the guard fails. */
export function byHelpers(context: Context, tree: Tree, read: ReadLeaf): js.Expression {
  if (!("operands" in tree)) return tree.constant === undefined ? read(tree) : js.integer(tree.constant);
  const operands = tree.operands.map((operand) => byHelpers(context, operand, read));
  return generalOperation(context, tree.node, ...operands);
}

/** `(leaves, guards ? native : helpers)` */
function lowerTree(context: Context, tree: Branch, native: (read: ReadLeaf) => js.Expression): js.Expression {
  const evaluation = new Evaluation(context);
  const leaves = leavesOf(tree).filter(({ constant }) => constant === undefined);
  const nodes = leaves.map(({ node }) => node);
  const operands = nodes.map((node, index) =>
    evaluation.operand(node, evaluation.mustCopy(node, nodes.slice(index + 1))),
  );
  const read: ReadLeaf = (leaf) => tighten(context, operands[leaves.indexOf(leaf)]);
  const guards = new Map<unknown, js.Expression>();
  for (const leaf of leaves) {
    const code = read(leaf);
    if (leaf.guard)
      guards.set(
        code.type === "Identifier" ? leaf.guard + code.name : code,
        context.helper(leaf.guard, code),
      );
  }
  return evaluation.before(
    js.guarded([...guards.values()], native(read), () => byHelpers(context, tree, read)),
  );
}

/** Gives a number with the right low 32 bits. */
function lowBits(context: Context, tree: Tree, read: ReadLeaf): js.Expression {
  if (!("operands" in tree)) {
    const { constant } = tree;
    if (constant === undefined) return read(tree);
    return js.integer(constant === BigInt.asUintN(32, constant) ? constant : BigInt.asIntN(32, constant));
  }
  const { node, operands } = tree;
  const [x, y] = operands.map((operand) => lowBits(context, operand, read));
  if (node.type === "Unary") return js.unary("~", x);
  if (node.operator === "%")
    return js.binary(x, "&", js.integer(((operands[1] as Leaf).constant ?? 0n) - 1n));
  if (node.operator === "*") return context.helper("multiplyWords", x, y);
  const bitwise = nativeOperators[node.operator];
  if (bitwise) return js.binary(x, bitwise, y);
  // A leaf may have 53 bits, and the sum of two such would be rounded.
  const word = (code: js.Expression, operand: Tree) =>
    "operands" in operand || code.type === "Literal" ? code : js.binary(code, "|", js.number(0));
  return js.binary(word(x, operands[0]), node.operator as "+", word(y, operands[1]));
}

export function lowerWords(context: Context, tree: Branch): js.Expression {
  return lowerTree(context, tree, (read) => js.binary(lowBits(context, tree, read), ">>>", js.number(0)));
}

/** `$isSafe(a) && $isSafe(b) && $isSafe(c) && $isDivisor(m) ? $productModulo(a, b, c, m) : …` */
export function lowerProductModulo(context: Context, tree: Branch): js.Expression {
  return lowerTree(context, tree, (read) => {
    const values = leavesOf(tree).map(read);
    return context.helper(
      "productModulo",
      ...(values.length < 4 ? values.toSpliced(2, 0, js.number(0)) : values),
    );
  });
}
