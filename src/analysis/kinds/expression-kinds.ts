// The kind of an expression, from the kinds of the names and calls in it.

import type * as Lua from "../../syntax/ast.ts";
import { leftOperand } from "../../syntax/spine.ts";
import {
  constantOf,
  integerBetween,
  isSafeInteger,
  type Kind,
  kindOfTypes,
  nothing,
  Type,
  unknown,
} from "./kind.ts";
import { binaryKind, unaryKind } from "./operator-kinds.ts";

/**
 * A counter that moves by at most `smallStep` is taken to stay within this distance of its start.
 * Leaving it would take over three days at a step a nanosecond.
 */
export const countingRange = 2 ** 51;
export const smallStep = 4;

export const nil = kindOfTypes(Type.nil);
export const table = kindOfTypes(Type.table);
const boolean = kindOfTypes(Type.boolean);
const string = kindOfTypes(Type.string);
const closure = kindOfTypes(Type.function);

export abstract class ExpressionKinds {
  protected readonly hasIntegers: boolean;
  /** The kinds of the operators that have been asked for. */
  protected expressions = new Map<Lua.Expression, Kind>();
  private readonly float: Kind;

  constructor(hasIntegers: boolean) {
    this.hasIntegers = hasIntegers;
    this.float = kindOfTypes(Type.float, hasIntegers);
  }

  protected abstract ofName(node: Lua.Name): Kind;
  protected abstract ofCall(node: Lua.Call): Kind;

  of(node: Lua.Expression): Kind {
    switch (node.type) {
      case "Name":
        return this.ofName(node);
      case "Call":
        return this.ofCall(node);
      case "String":
        return string;
      case "Integer": {
        const value = Number(node.value);
        return integerBetween(value, value);
      }
      case "Binary":
      case "Unary":
        return this.expressions.get(node) ?? this.ofOperators(node);
      case "Parenthesized":
        return this.of(node.expression);
      case "Nil":
        return nil;
      case "Boolean":
        return boolean;
      case "Float":
        return this.float;
      case "Table":
        return table;
      case "Function":
        return closure;
      default:
        return unknown;
    }
  }

  /** The kind of a numeric loop's own counter, which the body cannot change. */
  ofCounter({ from, to, step }: Lua.NumericFor): Kind {
    if (!this.hasIntegers) return kindOfTypes(Type.float);
    const start = this.of(from);
    const limit = this.of(to);
    const stride = step ? this.of(step) : integerBetween(1, 1);
    if (start.types === 0 || stride.types === 0 || limit.types === 0) return nothing;
    if (stride.types === Type.float || (start.types === Type.float && isSafeInteger(stride)))
      return this.float;
    if (start.types !== Type.integer || stride.types !== Type.integer) return kindOfTypes(Type.number);
    const by = constantOf(stride);
    if (!by || !isSafeInteger(start)) return kindOfTypes(Type.integer);
    const reach = Math.abs(by) <= smallStep ? countingRange : Infinity;
    const end = isSafeInteger(limit) ? limit : unknown;
    return by > 0
      ? integerBetween(start.min, Math.max(start.min, Math.min(end.max, start.max + reach)))
      : integerBetween(Math.min(start.max, Math.max(end.min, start.min - reach)), start.max);
  }

  private ofOperators(root: Lua.Binary | Lua.Unary): Kind {
    const pending: (Lua.Binary | Lua.Unary)[] = [];
    let node: Lua.Expression = root;
    while ((node.type === "Binary" || node.type === "Unary") && !this.expressions.has(node)) {
      pending.push(node);
      node = leftOperand(node) as Lua.Expression;
    }
    let kind = this.of(node);
    for (const operation of pending.reverse()) {
      kind =
        operation.type === "Unary"
          ? unaryKind(operation.operator, kind, this.hasIntegers)
          : binaryKind(operation.operator, kind, this.of(operation.right), this.hasIntegers);
      this.expressions.set(operation, kind);
    }
    return kind;
  }
}
