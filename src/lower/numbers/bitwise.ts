// Bitwise operators. A tree of them whose result fits in 32 bits runs on JavaScript's own, behind one guard:
//
//     (a << 5 | a >> 27) & 0xFFFFFFFF
//     $isWord(a) ? (a << 5 | a >>> 27) >>> 0 : $bitAnd(site, $bitOr(site, …), 4294967295)

import { constantOf, isSafeInteger, type Kind, Type } from "../../analysis/kinds/kind.ts";
import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Context } from "../context.ts";
import { Evaluation, isSimple, tight } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { generalOperation } from "./arithmetic.ts";
import { byHelper, joinTrees, type Leaf, lowerTree, operatorOf, type Tree } from "./operator-trees.ts";

/** What is needed of a value: its low 32 bits, that it has no others, or that it is a count from 0 to 31. */
type Demand = "low" | "word" | "count";

const wordMask = 2 ** 32 - 1;
const bitwiseOperators = { "&": "&", "|": "|", "~": "^", "<<": "<<", ">>": ">>>" } as const;

export function isBitwise(operator: string): operator is keyof typeof bitwiseOperators {
  return Object.hasOwn(bitwiseOperators, operator);
}

function isWithin(kind: Kind, max: number): boolean {
  return isSafeInteger(kind) && kind.min >= 0 && kind.max <= max;
}

/** The mask that `x % 2^n` amounts to, for n up to 32. */
export function moduloMask(context: Context, node: Lua.Binary): number | undefined {
  const divisor =
    node.operator === "%" && !context.kind(node).loose ? constantOf(context.kind(node.right)) : undefined;
  const isPower =
    divisor !== undefined && divisor > 0 && divisor <= 2 ** 32 && (divisor & (divisor - 1)) === 0;
  return isPower && isSimple(context, node.right) ? divisor - 1 : undefined;
}

function guardFor(kind: Kind, demand: Demand): Leaf["guard"] {
  if (demand === "low") return isSafeInteger(kind) ? undefined : "isSafe";
  if (demand === "word") return isWithin(kind, wordMask) ? undefined : "isWord";
  return isWithin(kind, 31) ? undefined : "isCount";
}

function leaf(context: Context, node: Lua.Expression, demand: Demand): Tree {
  const literal = withoutParentheses(node);
  if (literal.type === "Integer" && demand === "low" && literal.value !== BigInt.asUintN(32, literal.value)) {
    return { leaves: [], build: () => js.number(Number(BigInt.asIntN(32, literal.value))) };
  }
  return {
    leaves: [{ node, guard: guardFor(context.kind(node), demand) }],
    build: () => tight(context, node),
  };
}

/** What a binary operator needs of its operands so as to meet a demand, if it can. */
function operandDemands(context: Context, node: Lua.Binary, demand: Demand): [Demand, Demand] | undefined {
  const { operator } = node;
  if (demand === "count") return undefined;
  if (operator === ">>") return ["word", "count"];
  if (operator === "&" && demand === "word" && isWithin(context.kind(node.right), wordMask))
    return ["low", "word"];
  if (operator === "&" && demand === "word" && isWithin(context.kind(node.left), wordMask))
    return ["word", "low"];
  if (operator === "&" || operator === "|" || operator === "~") return [demand, demand];
  if (demand === "word") return undefined;
  if (operator === "<<") return ["low", "count"];
  return operator === "+" || operator === "-" || operator === "*" ? ["low", "low"] : undefined;
}

function combine(context: Context, operator: string, x: js.Expression, y: js.Expression): js.Expression {
  if (operator === "*") return context.helper("multiplyWords", x, y);
  if (isBitwise(operator)) return js.binary(x, bitwiseOperators[operator], y);
  // A leaf may have 53 bits, and the sum of two such would be rounded.
  const word = (code: js.Expression) =>
    code.type === "Literal" || code.type === "BinaryExpression" ? code : js.binary(code, "|", js.number(0));
  return js.binary(word(x), operator as "+", word(y));
}

/** The tree's code gives a number with the right low 32 bits. */
function plan(context: Context, root: Lua.Expression, demand: Demand, depth: number): Tree | undefined {
  const node = operatorOf(context, root, depth);
  const part = (operand: Lua.Expression, need: Demand, mayExpand = true) =>
    (mayExpand && plan(context, operand, need, depth + 1)) || leaf(context, operand, need);
  if (node?.type === "Unary" && node.operator === "~" && demand === "low") {
    const { leaves, build } = part(node.operand, "low");
    return { leaves, build: () => js.unary("~", build()) };
  }
  if (node?.type !== "Binary") return undefined;
  const mask = demand === "count" ? undefined : moduloMask(context, node);
  if (mask !== undefined) {
    const { leaves, build } = part(node.left, "low");
    return { leaves, build: () => js.binary(build(), "&", js.number(mask)) };
  }
  const demands = operandDemands(context, node, demand);
  if (demands === undefined || (demands[1] === "count" && context.kind(node.right).min > 31))
    return undefined;
  const left = (mayExpand: boolean) => part(node.left, demands[0], mayExpand);
  return joinTrees(context, left, part(node.right, demands[1]), (x, y) =>
    combine(context, node.operator, x, y),
  );
}

/** `a << 8` is a product for as long as that is safe. */
function lowerShiftLeft(context: Context, node: Lua.Binary): js.Expression {
  const count = constantOf(context.kind(node.right));
  const { loose, types } = context.kind(node.left);
  if (
    count === undefined ||
    count < 0 ||
    count > 52 ||
    loose ||
    !(types & Type.integer) ||
    !isSimple(context, node.right)
  ) {
    return byHelper(context, node);
  }
  const product = (code: js.Expression) => js.binary(code, "*", js.number(2 ** count));
  if (isSafeInteger(context.kind(node))) return product(context.expression(node.left));
  const evaluation = new Evaluation(context);
  const { code } = evaluation.operand(node.left);
  const result = context.temporary();
  const guards = [context.helper("isSafe", code), context.helper("isSafe", js.assign(result, product(code)))];
  return evaluation.before(
    js.guarded(guards, result, () => generalOperation(context, node, code, js.number(count))),
  );
}

/** Also lowers `x % 2^n`, which is a mask. */
export function lowerBitwise(context: Context, node: Lua.Binary): js.Expression {
  if (!context.isHot) return byHelper(context, node);
  const tree = plan(context, node, "word", 0);
  if (tree) return lowerTree(context, node, tree, (code) => js.binary(code, ">>>", js.number(0)));
  return node.operator === "<<" ? lowerShiftLeft(context, node) : byHelper(context, node);
}

export function lowerComplement(context: Context, node: Lua.Unary): js.Expression {
  if (!isSafeInteger(context.kind(node)))
    return generalOperation(context, node, tight(context, node.operand));
  return js.binary(js.number(-1), "-", context.expression(node.operand));
}
