// Tells which initializers Lua 5.4 folds, so that their `<const>` variable takes no register or upvalue.

import type { Expression } from "../../syntax/ast.ts";
import type { Scopes } from "./scope-facts.ts";

const foldedOperators = new Set(["+", "-", "*", "/", "//", "%", "^", "&", "|", "~", "<<", ">>"]);

export function isFoldable(expression: Expression, bindings: Scopes["bindings"]): boolean {
  return constantType(expression, bindings) !== undefined;
}

function constantType(expression: Expression, bindings: Scopes["bindings"]): "number" | "other" | undefined {
  switch (expression.type) {
    case "Integer":
    case "Float":
      return "number";
    case "Nil":
    case "Boolean":
    case "String":
      return "other";
    case "Parenthesized":
      return constantType(expression.expression, bindings);
    case "Name": {
      const binding = bindings.get(expression);
      const value = binding?.kind === "variable" && binding.variable.folded && binding.variable.initializer;
      if (!value) return undefined;
      // Arithmetic was checked when the variable was declared, and need not be walked again.
      return value.type === "Binary" ? "number" : constantType(value, bindings);
    }
    case "Unary": {
      const operand = constantType(expression.operand, bindings);
      if (expression.operator === "not") return operand && "other";
      return operand === "number" && expression.operator !== "#" ? operand : undefined;
    }
    case "Binary": {
      let left: Expression = expression;
      for (; left.type === "Binary"; left = left.left) {
        if (!foldedOperators.has(left.operator) || constantType(left.right, bindings) !== "number")
          return undefined;
      }
      return constantType(left, bindings) === "number" ? "number" : undefined;
    }
    default:
      return undefined;
  }
}
