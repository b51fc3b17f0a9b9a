// The kind of an operator's result. An operand that may have a metamethod makes it unknown.

import type { ArithmeticOperator, BinaryOperator, BitwiseOperator, Unary } from "../../syntax/ast.ts";
import {
  constantOf,
  integerBetween,
  isOnly,
  isSafeInteger,
  join,
  type Kind,
  kindOfTypes,
  nothing,
  Type,
  unknown,
} from "./kind.ts";

const anyInteger = kindOfTypes(Type.integer);
const boolean = kindOfTypes(Type.boolean);

function integerResult(operator: ArithmeticOperator, left: Kind, right: Kind): Kind {
  if (operator === "%" && isSafeInteger(right) && right.min > 0) return integerBetween(0, right.max - 1);
  if (!isSafeInteger(left) || !isSafeInteger(right)) return anyInteger;
  if (operator === "+") return integerBetween(left.min + right.min, left.max + right.max);
  if (operator === "-") return integerBetween(left.min - right.max, left.max - right.min);
  if (operator === "%" || (operator === "//" && right.min <= 0)) return anyInteger;
  const apply = (x: number, y: number) => (operator === "*" ? x * y : Math.floor(x / y));
  const corners = [
    apply(left.min, right.min),
    apply(left.min, right.max),
    apply(left.max, right.min),
    apply(left.max, right.max),
  ];
  return integerBetween(Math.min(...corners), Math.max(...corners));
}

function arithmetic(operator: ArithmeticOperator, left: Kind, right: Kind, hasIntegers: boolean): Kind {
  const areNumbers = isOnly(left, Type.number) && isOnly(right, Type.number);
  if (!hasIntegers) return areNumbers ? kindOfTypes(Type.float) : unknown;
  const isFloat = (kind: Kind) => kind.loose || kind.types === Type.float;
  if (operator === "/" || operator === "^" || isFloat(left) || isFloat(right)) {
    return kindOfTypes(areNumbers ? Type.float : Type.any, true);
  }
  if (left.types === Type.integer && right.types === Type.integer)
    return integerResult(operator, left, right);
  return areNumbers ? kindOfTypes(Type.number) : unknown;
}

function bitwise(operator: BitwiseOperator, left: Kind, right: Kind): Kind {
  // A float without an integer value would look for a metamethod of numbers.
  if (left.types !== Type.integer || right.types !== Type.integer) return unknown;
  const naturals = [left, right]
    .filter((kind) => isSafeInteger(kind) && kind.min >= 0)
    .map((kind) => kind.max);
  if (operator === "&" && naturals.length > 0) return integerBetween(0, Math.min(...naturals));
  if (naturals.length < 2) return anyInteger;
  if (operator === ">>") return integerBetween(0, Math.floor(left.max / 2 ** Math.min(right.min, 64)));
  if (operator === "<<") {
    const count = constantOf(right);
    return count === undefined || count > 53
      ? anyInteger
      : integerBetween(left.min * 2 ** count, left.max * 2 ** count);
  }
  return integerBetween(0, 2 ** Math.max(...naturals).toString(2).length - 1);
}

/** What `and` or `or` gives: the left operand if it has one of these types, or else the right. */
function either(left: Kind, types: number, right: Kind): Kind {
  const kept = types & Type.integer ? left : nothing;
  return {
    types: (left.types & types) | right.types,
    min: Math.min(kept.min, right.min),
    max: Math.max(kept.max, right.max),
    loose: false,
  };
}

export function binaryKind(operator: BinaryOperator, left: Kind, right: Kind, hasIntegers: boolean): Kind {
  if (operator === "and") return either(left, Type.nil | Type.boolean, right);
  if (operator === "or") return either(left, ~Type.nil, right);
  if (left.types === 0 || right.types === 0) return nothing;
  switch (operator) {
    case "==":
    case "~=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return boolean;
    case "..":
      return isOnly(join(left, right), Type.string | Type.number) ? kindOfTypes(Type.string) : unknown;
    case "&":
    case "|":
    case "~":
    case "<<":
    case ">>":
      return bitwise(operator, left, right);
    default:
      return arithmetic(operator, left, right, hasIntegers);
  }
}

export function unaryKind(operator: Unary["operator"], operand: Kind, hasIntegers: boolean): Kind {
  if (operator === "not") return boolean;
  if (operand.types === 0) return nothing;
  if (operator === "-") return arithmetic("-", integerBetween(0, 0), operand, hasIntegers);
  if (operator === "~")
    return operand.types === Type.integer ? integerBetween(-1 - operand.max, -1 - operand.min) : unknown;
  if (operand.types !== Type.string) return unknown;
  return hasIntegers ? integerBetween(0, 2 ** 31 - 1) : kindOfTypes(Type.float);
}
