// Trees of operators that run natively as a whole, behind one guard on their leaves.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { constantOf, isSafeInteger, type Kind } from "../kinds/kind.ts";
import type { Chains } from "../scopes/chains.ts";
import { type Scopes, variableOf } from "../scopes/scope-facts.ts";
import type { WideIntegers } from "./wide-integers.ts";

export type Operation = Lua.Binary | Lua.Unary;

export interface Leaf {
  node: Lua.Expression;
  /** The helper that tells whether the leaf suits the native operators, unless its kind already does. */
  guard?: "isSafe" | "isWord" | "isCount" | "isDivisor";
  /** Its value, if it needs no evaluating. */
  constant?: bigint;
}

export interface Branch {
  node: Operation;
  operands: Tree[];
}

export type Tree = Leaf | Branch;

export function leavesOf(tree: Tree): Leaf[] {
  return "operands" in tree ? tree.operands.flatMap(leavesOf) : [tree];
}

/** What is needed of a value: its low 32 bits, that it has no others, or that it is a count from 0 to 31. */
type Demand = "low" | "word" | "count";

const wordMask = 2 ** 32 - 1;
const deepestTree = 12;

function isWithin(kind: Kind, max: number): boolean {
  return isSafeInteger(kind) && kind.min >= 0 && kind.max <= max;
}

function guardFor(kind: Kind, demand: Demand): Leaf["guard"] {
  if (demand === "low") return isSafeInteger(kind) ? undefined : "isSafe";
  if (demand === "word") return isWithin(kind, wordMask) ? undefined : "isWord";
  return isWithin(kind, 31) ? undefined : "isCount";
}

export interface TreeFacts {
  scopes: Scopes;
  flow: { of(node: Lua.Expression): Kind };
  chains: Chains;
  wideIntegers: WideIntegers;
}

/** Each public method gives nothing for an operator that is not the root of such a tree. */
export class TreePlanner {
  private readonly facts: TreeFacts;

  constructor(facts: TreeFacts) {
    this.facts = facts;
  }

  /** Bitwise operators whose result fits in 32 bits. `x % 2^n` is a mask. */
  words(node: Operation): Branch | undefined {
    const isBitwise = node.type === "Binary" && !["+", "-", "*"].includes(node.operator);
    return isBitwise ? this.wordBranch(node, "word", 0) : undefined;
  }

  /** Integer operators that are likely to need all 64 bits. */
  halves(node: Operation, depth = 0): Branch | undefined {
    const { wideIntegers, flow } = this.facts;
    if (!wideIntegers.isWide(node)) return undefined;
    const part = (operand: Lua.Expression, mayExpand = true): Tree => {
      const constant = wideIntegers.constantOf(operand);
      const inner = constant === undefined && mayExpand ? this.operatorOf(operand, depth + 1) : undefined;
      return (inner && this.halves(inner, depth + 1)) ?? { node: operand, constant };
    };
    if (node.type === "Unary") return { node, operands: [part(node.operand)] };
    if (node.operator !== "<<" && node.operator !== ">>") return this.join(node, part, part(node.right));
    const guard = guardFor(flow.of(node.right), "low");
    const constant = wideIntegers.constantOf(node.right) ?? 0n;
    const count = constant >= 1n && constant <= 63n ? { constant } : { guard };
    return this.join(node, part, { node: node.right, ...count });
  }

  /** `(a * b + c) % m`, the step of hashes and random generators, whose product often passes 2^53. */
  productModulo(node: Operation): Branch | undefined {
    if (node.type !== "Binary" || node.operator !== "%") return undefined;
    const sum = this.doubtful(node.left, "+");
    const product = this.doubtful(sum?.left ?? node.left, "*");
    if (!product || !this.isInert(node.right) || (sum && !this.isInert(sum.right))) return undefined;
    const leaf = (operand: Lua.Expression) => this.wordLeaf(operand, "low", false);
    const term: Branch = { node: product, operands: [leaf(product.left), leaf(product.right)] };
    const divisor = this.facts.flow.of(node.right);
    const guard = isSafeInteger(divisor) && divisor.min > 0 ? undefined : "isDivisor";
    const dividend = sum ? { node: sum, operands: [term, leaf(sum.right)] } : term;
    return { node, operands: [dividend, { node: node.right, guard }] };
  }

  /** Whether evaluating the expression has no effect. */
  isInert(operand: Lua.Expression): boolean {
    const node = withoutParentheses(operand);
    if (node.type === "Unary") return node.operator === "-" && node.operand.type === "Integer";
    return node.type === "Integer" || variableOf(this.facts.scopes, node) !== undefined;
  }

  /** The operator at the top of an operand, if it can join a tree at this depth. */
  private operatorOf(operand: Lua.Expression, depth: number): Operation | undefined {
    const { chains, flow } = this.facts;
    const node = withoutParentheses(operand);
    if (node.type !== "Binary" && node.type !== "Unary") return undefined;
    return depth > deepestTree || chains.isLink(node) || flow.of(node).loose ? undefined : node;
  }

  private doubtful(operand: Lua.Expression, operator: string): Lua.Binary | undefined {
    const node = this.operatorOf(operand, 0);
    const matches = node?.type === "Binary" && node.operator === operator;
    return matches && !isSafeInteger(this.facts.flow.of(node)) ? node : undefined;
  }

  /**
   * Leaves are evaluated before any operator runs, so none with an effect may come after an operator:
   * the left side is expanded only if the right side's leaves are inert.
   */
  private join(node: Lua.Binary, left: (node: Lua.Expression, mayExpand: boolean) => Tree, right: Tree) {
    const mayExpand = leavesOf(right).every((leaf) => leaf.constant !== undefined || this.isInert(leaf.node));
    return { node, operands: [left(node.left, mayExpand), right] };
  }

  private wordLeaf(node: Lua.Expression, demand: Demand, mayTruncate = true): Leaf {
    const literal = withoutParentheses(node);
    if (literal.type === "Integer" && demand === "low" && mayTruncate)
      return { node, constant: literal.value };
    return { node, guard: guardFor(this.facts.flow.of(node), demand) };
  }

  /** The tree gives a number with the right low 32 bits. */
  private wordBranch(node: Operation, demand: Demand, depth: number): Branch | undefined {
    const { flow } = this.facts;
    const part = (operand: Lua.Expression, need: Demand, mayExpand = true) => {
      const inner = mayExpand && need !== "count" ? this.operatorOf(operand, depth + 1) : undefined;
      return (inner && this.wordBranch(inner, need, depth + 1)) ?? this.wordLeaf(operand, need);
    };
    if (node.type === "Unary")
      return node.operator === "~" && demand === "low"
        ? { node, operands: [part(node.operand, "low")] }
        : undefined;
    const divisor = node.operator === "%" && this.isInert(node.right) ? constantOf(flow.of(node.right)) : 0;
    if (divisor && divisor > 0 && divisor <= 2 ** 32 && (divisor & (divisor - 1)) === 0)
      return { node, operands: [part(node.left, "low"), { node: node.right, constant: BigInt(divisor) }] };
    const demands = this.operandDemands(node, demand);
    if (demands === undefined || (demands[1] === "count" && flow.of(node.right).min > 31)) return undefined;
    return this.join(
      node,
      (left, mayExpand) => part(left, demands[0], mayExpand),
      part(node.right, demands[1]),
    );
  }

  /** What a binary operator needs of its operands so as to meet a demand, if it can. */
  private operandDemands(
    { operator, left, right }: Lua.Binary,
    demand: Demand,
  ): [Demand, Demand] | undefined {
    const isMask = (node: Lua.Expression) => isWithin(this.facts.flow.of(node), wordMask);
    if (operator === ">>") return ["word", "count"];
    if (operator === "&" && demand === "word") {
      // One side has to be a word. Where the kinds do not say which, it is the right, unless that is as in `x & ~bit`.
      const isMaskFirst = !isMask(right) && (isMask(left) || withoutParentheses(right).type === "Unary");
      return isMaskFirst ? ["word", "low"] : ["low", "word"];
    }
    if (operator === "&" || operator === "|" || operator === "~") return [demand, demand];
    if (demand === "word") return undefined;
    if (operator === "<<") return ["low", "count"];
    return operator === "+" || operator === "-" || operator === "*" ? ["low", "low"] : undefined;
  }
}
