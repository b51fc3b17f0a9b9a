// Guesses which locals and operators work on all 64 bits of an integer. The guess affects speed alone.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";
import type { FlowKinds } from "../kinds/flow-kinds.ts";
import { isSafeInteger, Type } from "../kinds/kind.ts";
import type { FunctionScope, Scopes, Variable } from "../scopes/scope-facts.ts";
import { assignmentsIn, variableOf } from "../scopes/scope-facts.ts";
import { maySplit, type SplittingFacts } from "./splitting.ts";

const bitwiseOperators = new Set(["&", "|", "~", "<<", ">>"]);
const ringOperators = new Set(["+", "-", "*"]);
/** How far into an expression, and along a chain of assignments, a sign of width is followed. */
const reach = 12;

/** `x ~ x << 13` */
function isXorShift(node: Lua.Expression): boolean {
  if (node.type !== "Binary" || node.operator !== "~" || node.left.type !== "Name") return false;
  const shift = withoutParentheses(node.right);
  if (shift.type !== "Binary" || shift.operator !== "<<") return false;
  return shift.left.type === "Name" && shift.left.name === node.left.name;
}

export class WideIntegers {
  private readonly scopes: Scopes;
  private readonly kinds: FlowKinds;
  private readonly facts: SplittingFacts;
  private readonly operators = new Set<Lua.Expression>();
  private readonly variables = new Set<Variable>();
  /** Steps of xorshift that are assigned with no mask, so that their values soon fill every bit. */
  private readonly unmasked = new Set<Lua.Expression>();
  /** Variables that are given a product. */
  private readonly grown = new Set<Variable | undefined>();
  /** Variables that are indexed, and so hold no integer whatever their operators suggest. */
  private readonly indexed = new Set<Variable | undefined>();

  constructor(facts: SplittingFacts) {
    const { scopes, flow: kinds } = facts;
    this.scopes = scopes;
    this.kinds = kinds;
    this.facts = facts;
    if (!facts.dialect.hasIntegers) return;
    for (const [target, value] of assignmentsIn(scopes.statements)) {
      if (isXorShift(value)) this.unmasked.add(value);
      if (this.grows(value)) this.grown.add(variableOf(scopes, target));
    }
    if (!scopes.binaries.some((node) => this.isSign(node))) return;
    for (const { object } of scopes.indexings) this.indexed.add(variableOf(scopes, object));
    for (const scope of scopes.functions.values()) this.analyse(scope);
  }

  isWide(node: Lua.Expression): boolean {
    return this.operators.has(node);
  }

  /** Whether a local keeps its integers as two halves: see lower/numbers/split-values.ts. */
  isSplit(variable: Variable | undefined): boolean {
    return variable !== undefined && this.variables.has(variable);
  }

  /** The value of an expression of literals, or of a variable that never holds anything but a literal. */
  constantOf(operand: Lua.Expression, depth = 0): bigint | undefined {
    const node = withoutParentheses(operand);
    if (node.type === "Integer") return node.value;
    if (depth > 3) return undefined;
    if (node.type === "Name") {
      const variable = variableOf(this.scopes, node);
      const isFixed = variable?.writes.length === 0 && !this.facts.isOpen(variable);
      return isFixed && variable.initializer ? this.constantOf(variable.initializer, depth + 1) : undefined;
    }
    if (node.type !== "Binary" || (node.operator !== "<<" && node.operator !== "-")) return undefined;
    const left = this.constantOf(node.left, depth + 1);
    const right = left === undefined ? undefined : this.constantOf(node.right, depth + 1);
    if (left === undefined || right === undefined) return undefined;
    if (node.operator === "-") return BigInt.asIntN(64, left - right);
    return right >= 0n && right < 64n ? BigInt.asIntN(64, left << right) : undefined;
  }

  /** A variable is judged by the value that it starts with. */
  private exceeds(node: Lua.Expression, bits: bigint): boolean {
    const value = this.constantOf(variableOf(this.scopes, node)?.initializer ?? node) ?? 0n;
    return (value < 0n ? -value : value) >> bits !== 0n;
  }

  /** Whether the value may have twice the bits of its operands. A sum of words is still exact in a double. */
  private grows(operand: Lua.Expression, depth = 0): boolean {
    const node = withoutParentheses(operand);
    const variable = variableOf(this.scopes, node);
    if (variable) return this.grown.has(variable);
    if (node.type !== "Binary" || depth > 3 || isSafeInteger(this.kinds.of(node))) return false;
    if (node.operator !== "|" && node.operator !== "+") return node.operator === "*";
    return this.grows(node.left, depth + 1) || this.grows(node.right, depth + 1);
  }

  /** `product & mask` or `product >> bits`, which cut a result into words of a size that the source does not show. */
  private takesWord({ operator, left, right }: Lua.Binary): boolean {
    if (operator !== "&" && operator !== ">>") return false;
    const size = withoutParentheses(right);
    return size.type === "Name" && !isSafeInteger(this.kinds.of(size)) && this.grows(left);
  }

  /** `x >> 32`, `x << 64 - n`, `x & 0xFFFFFFFFFF` or `x * 0x100000001B3` */
  private isSign(node: Lua.Binary): boolean {
    const { operator, left, right } = node;
    if ((operator === "~" && this.unmasked.has(node)) || this.takesWord(node)) return true;
    if (operator === "<<" || operator === ">>") {
      const count = withoutParentheses(right);
      const isRotation =
        count.type === "Binary" && count.operator === "-" && this.constantOf(count.left) === 64n;
      return (isRotation || (this.constantOf(count) ?? 0n) >= 32n) && this.constantOf(node) === undefined;
    }
    if (!bitwiseOperators.has(operator) && !ringOperators.has(operator)) return false;
    const bits = bitwiseOperators.has(operator) || (operator === "*" && this.isBitwise(left)) ? 32n : 53n;
    return this.exceeds(left, bits) || this.exceeds(right, bits);
  }

  private isBitwise(operand: Lua.Expression): boolean {
    const node = withoutParentheses(operand);
    return (node.type === "Binary" || node.type === "Unary") && bitwiseOperators.has(node.operator);
  }

  private analyse(scope: FunctionScope): void {
    const operators: (Lua.Binary | Lua.Unary)[] = [];
    const statements: Lua.Statement[] = [];
    walk(scope.node.body, (node) => {
      if (node.type === "Binary" || node.type === "Unary") operators.push(node);
      if (node.type === "Local" || node.type === "Assignment") statements.push(node);
      return node.type !== "Function";
    });
    if (!operators.some((node) => node.type === "Binary" && this.isSign(node))) return;
    const assignments = assignmentsIn(statements);
    // Operands come before their operators.
    operators.reverse();
    for (let round = 0, known = -1; round < reach && known < this.variables.size; round++) {
      known = this.variables.size;
      for (const node of operators) this.visitOperator(node);
      for (const [target, value] of assignments) {
        if (this.givesWide(value)) this.split(target);
        else if (this.givesWide(target)) this.widenProduct(withoutParentheses(value));
      }
    }
  }

  private visitOperator(node: Lua.Binary | Lua.Unary): void {
    const kind = this.kinds.of(node);
    if (kind.loose || !(kind.types & Type.integer)) return;
    const isShift = node.operator === "<<" || node.operator === ">>";
    const operands = node.type === "Unary" ? [node.operand] : isShift ? [node.left] : [node.left, node.right];
    const hasWideOperand = operands.some((operand) => this.givesWide(operand));
    if (bitwiseOperators.has(node.operator)) {
      if (hasWideOperand || !isSafeInteger(kind)) this.operators.add(node);
      for (const operand of operands) this.split(operand);
    } else if (node.type === "Binary" && ringOperators.has(node.operator)) {
      if (hasWideOperand || this.isSign(node)) this.operators.add(node);
    } else if (node.operator === "%" && hasWideOperand) {
      const divisor = this.constantOf(node.right) ?? 0n;
      if (divisor > 0n && (divisor & (divisor - 1n)) === 0n) this.operators.add(node);
    }
  }

  /** A product that is bound for halves is best computed on them, since it is the likeliest to pass 2^53. */
  private widenProduct(node: Lua.Expression): void {
    if (node.type !== "Binary" || node.operator !== "*") return;
    const kind = this.kinds.of(node);
    if (!kind.loose && kind.types & Type.integer && !isSafeInteger(kind)) this.operators.add(node);
  }

  private givesWide(operand: Lua.Expression): boolean {
    const node = withoutParentheses(operand);
    return this.isWide(node) || this.isSplit(variableOf(this.scopes, node));
  }

  private split(node: Lua.Expression): void {
    const variable = variableOf(this.scopes, withoutParentheses(node));
    if (variable === undefined || this.indexed.has(variable) || !maySplit(variable, this.facts)) return;
    const kind = this.facts.kinds.ofVariable(variable);
    if (kind.types & Type.integer && !isSafeInteger(kind)) this.variables.add(variable);
  }
}
