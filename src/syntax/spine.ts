// The left edge of an expression: the only direction in which a tree can be deeper than the parser's limit.

import type { Expression, GenericFor, Node } from "./ast.ts";

/** The part of an expression that is evaluated first. */
export function leftOperand(node: Expression): Expression | undefined {
  switch (node.type) {
    case "Binary":
      return node.left;
    case "Index":
    case "MethodCall":
      return node.object;
    case "Call":
      return node.callee;
    case "Unary":
      return node.operand;
    case "Parenthesized":
      return node.expression;
    default:
      return undefined;
  }
}

/** The expression and its left operands, innermost first. */
export function leftSpine(root: Expression): Expression[] {
  const spine: Expression[] = [];
  for (let node: Expression | undefined = root; node; node = leftOperand(node)) spine.push(node);
  return spine.reverse();
}

export function withoutParentheses(node: Expression): Expression {
  let inner = node;
  while (inner.type === "Parenthesized") inner = inner.expression;
  return inner;
}

/** Whether the expression gives any number of values when it ends a list. */
export function isMultiple(node: Expression | undefined): boolean {
  return node?.type === "Call" || node?.type === "MethodCall" || node?.type === "Vararg";
}

/** Whether a loop may be given a fourth value, which 5.4 closes. */
export function mayGiveFourth({ values }: GenericFor): boolean {
  return values.length > 3 || isMultiple(values.at(-1));
}

/** By its spelling alone, whatever the name holds. */
export function isCallOf(node: Expression, name: string): boolean {
  return node.type === "Call" && node.callee.type === "Name" && node.callee.name === name;
}

export function wordOf(node: Node): string | undefined {
  return node.type === "Name" ? node.name : node.type === "String" ? node.value : undefined;
}

/** `c` for `c` and for `a.b.c`. */
export function lastWordOf(node: Expression): string | undefined {
  return wordOf(node.type === "Index" ? node.key : node);
}
