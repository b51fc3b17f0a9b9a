// How tightly JavaScript's expressions bind, and so where they need parentheses.

import type * as Js from "estree";

export const Precedence = {
  /** An assignment, a `yield`, and a function or an object, which a reader wants in parentheses as an operand. */
  loosest: 0,
  conditional: 1,
  /** `??` may not be mixed with `||` or `&&`. */
  coalescing: 2,
  or: 3,
  and: 4,
  bitOr: 5,
  bitXor: 6,
  bitAnd: 7,
  equality: 8,
  order: 9,
  shift: 10,
  sum: 11,
  product: 12,
  unary: 13,
  /** `1.x` is no member of a number. */
  literal: 14,
  member: 15,
} as const;

/** Lowering has no use for `**`, `in` or `instanceof`. */
export function precedenceOf(operator: Js.BinaryOperator | Js.LogicalOperator): number {
  switch (operator) {
    case "&&":
      return Precedence.and;
    case "===":
    case "!==":
    case "==":
    case "!=":
      return Precedence.equality;
    case "+":
    case "-":
      return Precedence.sum;
    case "||":
      return Precedence.or;
    case "??":
      return Precedence.coalescing;
    case "&":
      return Precedence.bitAnd;
    case "|":
      return Precedence.bitOr;
    case "^":
      return Precedence.bitXor;
    case "*":
    case "/":
    case "%":
      return Precedence.product;
    case "<<":
    case ">>":
    case ">>>":
      return Precedence.shift;
    case "<":
    case "<=":
    case ">":
    case ">=":
      return Precedence.order;
    default:
      throw new Error(`cannot print the operator ${operator}`);
  }
}
