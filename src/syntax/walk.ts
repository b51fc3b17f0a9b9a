// Visits a syntax tree without recursion, since a chain such as `a + b + c` is as deep as it is long.

import type { Expression, Index, Name, Node, Span, Statement } from "./ast.ts";

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** What a statement assigns to. */
export function targetsOf(node: Statement): (Name | Index)[] {
  return node.type === "Assignment" ? node.targets : node.type === "FunctionStatement" ? [node.target] : [];
}

type Bound = readonly [targets: readonly Expression[], values: readonly Expression[]];
const nothingBound: Bound = [[], []];

/** What a statement declares or assigns, and the values that it gives. */
export function bindingsOf(node: Node): Bound {
  switch (node.type) {
    case "Local":
      return [node.names, node.values];
    case "Assignment":
      return [node.targets, node.values];
    case "LocalFunction":
      return [[node.name], [node.value]];
    case "FunctionStatement":
      return [[node.target], [node.value]];
    default:
      return nothingBound;
  }
}

function pushReversed(stack: Node[], nodes: Node[]): void {
  for (let index = nodes.length - 1; index >= 0; index--) stack.push(nodes[index]);
}

/** Pushes the last child first, so that they come off in source order. The commonest types are tested first. */
function pushChildren(stack: Node[], node: Node): void {
  switch (node.type) {
    case "Name":
    case "String":
    case "Integer":
      break;
    case "Binary":
      stack.push(node.right, node.left);
      break;
    case "Index":
      stack.push(node.key, node.object);
      break;
    case "Call":
      pushReversed(stack, node.arguments);
      stack.push(node.callee);
      break;
    case "Block":
      pushReversed(stack, node.statements);
      break;
    case "Local":
      pushReversed(stack, node.values);
      pushReversed(stack, node.names);
      break;
    case "Assignment":
      pushReversed(stack, node.values);
      pushReversed(stack, node.targets);
      break;
    case "Field":
      stack.push(node.value);
      if (node.key) stack.push(node.key);
      break;
    case "Return":
      pushReversed(stack, node.values);
      break;
    case "If":
      if (node.otherwise) stack.push(node.otherwise);
      pushReversed(stack, node.clauses);
      break;
    case "IfClause":
    case "While":
      stack.push(node.body, node.condition);
      break;
    case "CallStatement":
      stack.push(node.call);
      break;
    case "MethodCall":
      pushReversed(stack, node.arguments);
      stack.push(node.method, node.object);
      break;
    case "Parenthesized":
      stack.push(node.expression);
      break;
    case "Unary":
      stack.push(node.operand);
      break;
    case "Table":
      pushReversed(stack, node.fields);
      break;
    case "Function":
      stack.push(node.body);
      if (node.varargName) stack.push(node.varargName);
      pushReversed(stack, node.parameters);
      break;
    case "LocalFunction":
      stack.push(node.value, node.name);
      break;
    case "FunctionStatement":
      stack.push(node.value, node.target);
      break;
    case "NumericFor":
      stack.push(node.body);
      if (node.step) stack.push(node.step);
      stack.push(node.to, node.from, node.name);
      break;
    case "GenericFor":
      stack.push(node.body);
      pushReversed(stack, node.values);
      pushReversed(stack, node.names);
      break;
    case "Repeat":
      stack.push(node.condition, node.body);
      break;
    case "Global":
      pushReversed(stack, node.names);
      break;
    case "Chunk":
    case "Do":
      stack.push(node.body);
      break;
  }
}

/** In source order. */
export function children(node: Node): Node[] {
  const stack: Node[] = [];
  pushChildren(stack, node);
  return stack.reverse();
}

/** Calls `enter` on each node before its children, in source order. Returning `false` skips the children. */
export function walk(root: Node, enter: (node: Node) => boolean | undefined): void {
  const pending = [root];
  while (pending.length > 0) {
    const node = pending.pop() as Node;
    if (enter(node) !== false) pushChildren(pending, node);
  }
}
