// Guesses at how tables are used, which pick the fast paths to emit. They affect speed alone.

import type * as Lua from "../../syntax/ast.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { targetsOf } from "../../syntax/walk.ts";
import type { Scopes, Variable } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";

const nonNumericOperators = new Set(["and", "or", "not", "==", "~=", ".."]);

function isNumericOperation(node: Lua.Expression | undefined): boolean {
  if (node?.type === "Binary" || node?.type === "Unary") return !nonNumericOperators.has(node.operator);
  return node?.type === "Integer" || node?.type === "Float";
}

export class Guesses {
  private readonly scopes: Scopes;
  private readonly objects = new Set<Lua.Expression>();
  private readonly numbers = new Set<Variable>();

  constructor(scopes: Scopes) {
    this.scopes = scopes;
    for (const { callee, arguments: values } of scopes.calls)
      if (callee.type === "Name" && callee.name === "setmetatable")
        this.mark(this.objects, values[0], "Table");
    for (const statement of scopes.statements) this.observeStatement(statement);
    for (const node of scopes.binaries) {
      this.observeOperand(node, node.left);
      this.observeOperand(node, node.right);
    }
  }

  /** Whether a constructor's table gets a metatable, or a field by name through the local that holds it. */
  isObject(node: Lua.TableConstructor): boolean {
    return this.objects.has(node);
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

  private observeStatement(node: Lua.Statement): void {
    for (const target of targetsOf(node))
      if (target.type === "Index" && target.key.type === "String")
        this.mark(this.objects, target.object, "Table");
  }

  private observeOperand({ operator }: Lua.Binary, operand: Lua.Expression): void {
    const variable = nonNumericOperators.has(operator) ? undefined : variableOf(this.scopes, operand);
    if (variable) this.numbers.add(variable);
  }

  /** Adds an expression of this type, or the one that a local starts with. */
  private mark(set: Set<Lua.Expression>, operand: Lua.Expression | undefined, type: "Table" | "Index"): void {
    const node = operand && withoutParentheses(operand);
    const source = (node && variableOf(this.scopes, node)?.initializer) ?? node;
    if (source?.type === type) set.add(source);
  }
}
