// Guesses at how tables are used, which pick the fast paths to emit. They affect speed alone.

import type * as Lua from "../../syntax/ast.ts";
import { isCallOf, withoutParentheses } from "../../syntax/spine.ts";
import type { Scopes, Variable } from "../scopes/scope-facts.ts";
import { assignmentsIn, variableOf } from "../scopes/scope-facts.ts";
import type { FlowKinds } from "./flow-kinds.ts";
import { Type } from "./kind.ts";

const nonNumericOperators = new Set(["and", "or", "not", "==", "~=", ".."]);

function isNumericOperation(node: Lua.Expression | undefined): boolean {
  if (node?.type === "Binary" || node?.type === "Unary") return !nonNumericOperators.has(node.operator);
  return node?.type === "Integer" || node?.type === "Float";
}

export class Guesses {
  private readonly scopes: Scopes;
  private readonly flow: FlowKinds;
  private readonly tested = new Set<Variable>();
  private readonly absentKeys = new Set<string>();
  private readonly keys = new Set<Variable | undefined>();
  private readonly numbers = new Set<Variable>();

  constructor({ scopes, flow }: { scopes: Scopes; flow: FlowKinds }) {
    this.flow = flow;
    this.scopes = scopes;
    for (const { object, key } of scopes.indexings)
      if (object.type === "Name" && object.name === "self" && key.type === "String")
        this.absentKeys.add(key.value);
    for (const statement of scopes.statements) this.observeStatement(statement);
    for (const node of scopes.binaries) {
      this.observeOperand(node, node.left);
      this.observeOperand(node, node.right);
    }
    for (const [target, value] of assignmentsIn(scopes.statements)) {
      if (this.isNil(value)) this.observeTest(target);
      else if (this.tested.has(variableOf(scopes, target) as Variable)) this.observeTest(value);
      if (value.type !== "Table") continue;
      for (const { key, value: item } of value.fields)
        if (key?.type === "String" && this.isNil(item)) this.absentKeys.add(key.value);
    }
  }

  /**
   * Whether a field is likely to be inherited or nil: somewhere in the chunk it is a field of `self`, or is tested,
   * or is cleared.
   */
  mayBeAbsent(key: string): boolean {
    return this.absentKeys.has(key);
  }

  /** Whether the value comes from arithmetic, or takes part in some. */
  isNumber(operand: Lua.Expression): boolean {
    const node = withoutParentheses(operand);
    const variable = variableOf(this.scopes, node);
    if (variable === undefined) return isNumericOperation(node);
    return (
      variable.role === "counter" || this.numbers.has(variable) || isNumericOperation(variable.initializer)
    );
  }

  /** Whether the value is a key that `pairs` gave, which is seldom an index. */
  isKey(operand: Lua.Expression): boolean {
    return (
      operand.type === "Name" && this.keys.has(variableOf(this.scopes, operand)) && !this.isNumber(operand)
    );
  }

  /** `nil`, or a name for it. */
  private isNil(node: Lua.Expression): boolean {
    return node.type === "Nil" || (node.type === "Name" && this.flow.of(node).types === Type.nil);
  }

  private observeStatement(node: Lua.Statement): void {
    if (node.type === "GenericFor") {
      const key = variableOf(this.scopes, node.names[0]) as Variable;
      if (isCallOf(node.values[0], "pairs")) this.keys.add(key);
      else if (isCallOf(node.values[0], "ipairs")) this.numbers.add(key);
    }
    if (node.type === "If") for (const { condition } of node.clauses) this.observeTest(condition);
    else if (node.type === "While" || node.type === "Repeat") this.observeTest(node.condition);
  }

  private observeTest(test: Lua.Expression): void {
    const node = withoutParentheses(test.type === "Unary" && test.operator === "not" ? test.operand : test);
    const variable = variableOf(this.scopes, node);
    if (variable) this.tested.add(variable);
    else if (node.type === "Index" && node.key.type === "String") this.absentKeys.add(node.key.value);
  }

  private observeOperand({ operator, left, right }: Lua.Binary, operand: Lua.Expression): void {
    if (!nonNumericOperators.has(operator)) {
      const variable = variableOf(this.scopes, operand);
      if (variable) this.numbers.add(variable);
    } else if (operator === "and" || operator === "or" || this.isNil(left) || this.isNil(right)) {
      this.observeTest(operand);
    }
  }
}
