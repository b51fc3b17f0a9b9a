// The part of a function that runs whatever happens, unless something before it throws.

import type * as Lua from "../syntax/ast.ts";
import { children, walk } from "../syntax/walk.ts";

function mayLeave(statement: Lua.Statement): boolean {
  let leaves = false;
  walk(statement, (node) => {
    leaves ||= node.type === "Return" || node.type === "Goto";
    return !leaves && node.type !== "Function";
  });
  return leaves;
}

function certainChildren(node: Lua.Node): Lua.Node[] {
  if (node.type === "Block") {
    const last = node.statements.findIndex(mayLeave);
    return last < 0 ? node.statements : node.statements.slice(0, last + 1);
  }
  if (node.type === "If") return [node.clauses[0].condition];
  if (node.type === "Binary" && (node.operator === "and" || node.operator === "or")) return [node.left];
  if (node.type === "Repeat") return [];
  return children(node).filter((child) => child.type !== "Block" || node.type === "Do");
}

/** Each node comes before those inside it. */
export function certainNodes(body: Lua.Block): Lua.Node[] {
  const nodes: Lua.Node[] = [];
  const pending: Lua.Node[] = [body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (const child of certainChildren(node).toReversed()) pending.push(child);
  }
  return nodes;
}

/** The operands for which the node raises an error if they are nil. */
export function neededOperands(node: Lua.Node): Lua.Expression[] {
  switch (node.type) {
    case "Call":
      return [node.callee];
    case "Index":
    case "MethodCall":
      return [node.object];
    case "Unary":
      return node.operator === "not" ? [] : [node.operand];
    case "Binary":
      return /^(and|or|==|~=)$/.test(node.operator) ? [] : [node.left, node.right];
    case "NumericFor":
      return [node.from, node.to];
    default:
      return [];
  }
}
