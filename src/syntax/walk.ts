// Visits a syntax tree without recursion, since a chain such as `a + b + c` is as deep as it is long.

import type { Node, Span } from "./ast.ts";

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** In source order. */
export function children(node: Node): Node[] {
  switch (node.type) {
    case "Chunk":
    case "Do":
      return [node.body];
    case "Block":
      return node.statements;
    case "Local":
      return [...node.names, ...node.values];
    case "LocalFunction":
      return [node.name, node.value];
    case "FunctionStatement":
      return [node.target, node.value];
    case "Assignment":
      return [...node.targets, ...node.values];
    case "CallStatement":
      return [node.call];
    case "While":
    case "IfClause":
      return [node.condition, node.body];
    case "Repeat":
      return [node.body, node.condition];
    case "If":
      return node.otherwise ? [...node.clauses, node.otherwise] : node.clauses;
    case "NumericFor":
      return [node.name, node.from, node.to, ...(node.step ? [node.step] : []), node.body];
    case "GenericFor":
      return [...node.names, ...node.values, node.body];
    case "Return":
      return node.values;
    case "Function":
      return [...node.parameters, node.body];
    case "Table":
      return node.fields;
    case "Field":
      return node.key ? [node.key, node.value] : [node.value];
    case "Binary":
      return [node.left, node.right];
    case "Unary":
      return [node.operand];
    case "Index":
      return [node.object, node.key];
    case "Call":
      return [node.callee, ...node.arguments];
    case "MethodCall":
      return [node.object, node.method, ...node.arguments];
    case "Parenthesized":
      return [node.expression];
    default:
      return [];
  }
}

/** Calls `enter` on each node before its children, in source order. Returning `false` skips the children. */
export function walk(root: Node, enter: (node: Node) => boolean | undefined): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (enter(node) === false) continue;
    const inner = children(node);
    for (let index = inner.length - 1; index >= 0; index--) pending.push(inner[index]);
  }
}
