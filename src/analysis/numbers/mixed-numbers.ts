// Guesses which locals and operators work on floats, though nothing proves it: `sum = sum + a[i] * b[i]`.
// The guess affects speed alone.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import type { Functions } from "../calls/functions.ts";
import type { FlowKinds } from "../kinds/flow-kinds.ts";
import { type Heat, Temperature } from "../kinds/heat.ts";
import { Type } from "../kinds/kind.ts";
import { assignmentsIn, type Scopes, type Variable, variableOf } from "../scopes/scope-facts.ts";
import { maySplit, type SplittingFacts } from "./splitting.ts";
import type { WideIntegers } from "./wide-integers.ts";

const ringOperators = new Set(["+", "-", "*"]);
const integerOperators = new Set(["%", "//", "&", "|", "~", "<<", ">>"]);
/** How far a guess is followed along a chain of assignments. */
const reach = 6;

/** Of the functions of a chunk that works in floats, at least this share show it. */
const commonShare = 0.1;

export class MixedNumbers {
  /** Whether arithmetic on unknown values, anywhere in the chunk, may well be on floats. */
  readonly areCommon: boolean;
  private readonly scopes: Scopes;
  private readonly kinds: FlowKinds;
  private readonly heat: Heat;
  private readonly maySplit: (variable: Variable) => boolean;
  private readonly mixed = new Set<Lua.Expression | Variable>();
  /** What is used as only an integer would be. */
  private readonly integers = new Set<Lua.Expression | Variable>();

  constructor(facts: SplittingFacts & { functions: Functions; wideIntegers: WideIntegers }) {
    const { scopes, flow: kinds, functions, wideIntegers } = facts;
    this.scopes = scopes;
    this.kinds = kinds;
    this.heat = facts.heat;
    this.maySplit = (variable) => maySplit(variable, facts) && !wideIntegers.isSplit(variable);
    const all = [...scopes.functions.values()];
    const floatCount = all.filter((scope) => functions.of(scope).mentionsFloats).length;
    this.areCommon = floatCount >= all.length * commonShare;
    // A hook has to see every line of an expression.
    if (floatCount === 0 || !facts.dialect.hasIntegers || facts.reflection.trace) return;
    const operations = scopes.binaries.filter((node) => this.isDoubtful(node));
    const assignments = assignmentsIn(scopes.statements);
    this.findIntegers(operations.toReversed(), assignments);
    for (const node of scopes.binaries) this.seed(node);
    for (let round = 0, known = -1; round < reach && known < this.mixed.size; round++) {
      known = this.mixed.size;
      for (const node of operations) if (this.has(node.left) || this.has(node.right)) this.add(node);
      for (const node of operations.toReversed()) if (this.has(node)) this.addOperands(node);
      for (const [target, value] of assignments)
        if (this.has(value) || (kinds.of(value).loose && this.heat.of(value) === Temperature.looping))
          this.add(target);
    }
  }

  /** Whether an operator gives, or a local keeps, a float apart from its tag: see lower/numbers/mixed-numbers.ts. */
  has(node: Lua.Expression): boolean {
    return this.mixed.size > 0 && this.mixed.has(this.subjectOf(node));
  }

  isSplit(variable: Variable): boolean {
    return this.mixed.has(variable);
  }

  private subjectOf(operand: Lua.Expression): Lua.Expression | Variable {
    const node = withoutParentheses(operand);
    return variableOf(this.scopes, node) ?? node;
  }

  /** A sum, difference or product in a loop that may be a float and may not. */
  private isDoubtful(node: Lua.Expression): node is Lua.Binary {
    if (node.type !== "Binary" || !ringOperators.has(node.operator)) return false;
    const { loose, types } = this.kinds.of(node);
    return this.heat.of(node) === Temperature.looping && !loose && (types & Type.float) !== 0;
  }

  private findIntegers(outermostFirst: Lua.Binary[], assignments: [Lua.Expression, Lua.Expression][]): void {
    const add = (node: Lua.Expression | undefined) => node && this.integers.add(this.subjectOf(node));
    for (const { key } of this.scopes.indexings) if (key.type !== "String") add(key);
    for (const node of this.scopes.statements)
      if (node.type === "NumericFor")
        for (const part of [node.name, node.from, node.to, node.step]) add(part);
    for (const node of this.scopes.binaries)
      if (integerOperators.has(node.operator) && !this.kinds.of(node).loose) add(node.left);
    for (const [target, value] of assignments) if (this.integers.has(this.subjectOf(target))) add(value);
    for (const node of outermostFirst) if (this.integers.has(node)) [node.left, node.right].forEach(add);
  }

  /** A product of two unknown values, or an operand of what is certainly done in floats. */
  private seed(node: Lua.Binary): void {
    const isUnknown = (operand: Lua.Expression) =>
      this.kinds.of(operand).types !== Type.integer && !this.integers.has(this.subjectOf(operand));
    if (this.kinds.of(node).loose) this.addOperands(node);
    else if (node.operator === "*" && isUnknown(node.left) && isUnknown(node.right)) this.add(node);
  }

  private addOperands({ left, right }: Lua.Binary): void {
    for (const operand of [left, right]) if (withoutParentheses(operand).type === "Binary") this.add(operand);
  }

  private add(operand: Lua.Expression): void {
    const node = withoutParentheses(operand);
    const variable = variableOf(this.scopes, node);
    if (this.integers.has(variable ?? node)) return;
    if (variable ? this.maySplit(variable) : this.isDoubtful(node)) this.mixed.add(variable ?? node);
  }
}
