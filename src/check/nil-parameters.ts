// Tells whether a function needs a parameter: whether every path through it does something that nil cannot.

import type { Variable } from "../analysis/scopes/scope-facts.ts";
import type { Block, Call, Expression, If, MethodCall, Node, Statement } from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";

/** Whether a call fails when the argument at `index`, which counts a method's object, is nil. */
type CalleeNeeds = (call: Call | MethodCall, index: number) => boolean;

const takesNil = new Set(["and", "or", "==", "~=", "not"]);
const orderings = new Set(["<", "<=", ">", ">="]);

export function failsOnNil(parameter: Variable, body: Block, calleeNeeds: CalleeNeeds): boolean {
  if (parameter.writes.length > 0 || parameter.reads.length === 0) return false;
  const reads = new Set<Node | undefined>(parameter.reads);

  /** `after` is the answer for the code that follows the block. */
  function blockFails(block: Block, after: boolean): boolean {
    return block.statements.reduceRight((rest, statement) => statementFails(statement, rest), after);
  }

  function statementFails(node: Statement, after: boolean): boolean {
    switch (node.type) {
      case "Return":
        return evaluationFails(node);
      case "Goto":
        return false;
      case "Do":
      case "Repeat":
        return blockFails(node.body, after);
      case "If":
        return branchesFail(node, after);
      case "While":
      case "NumericFor":
      case "GenericFor":
        // A loop is written to run.
        return evaluationFails(node) || blockFails(node.body, after);
      default:
        return after || evaluationFails(node);
    }
  }

  function branchesFail({ clauses, otherwise }: If, after: boolean): boolean {
    return clauses.reduceRight(
      (rest, { condition, body }) =>
        evaluationFails(condition) || (rest && (isGuard(condition, body) || blockFails(body, after))),
      otherwise ? blockFails(otherwise, after) : after,
    );
  }

  /** Looks at what the node always evaluates. */
  function evaluationFails(root: Node): boolean {
    let fails = false;
    const skipped = new Set<Node>();
    walk(root, (node) => {
      if (fails || node.type === "Block" || skipped.has(node)) return false;
      if (node.type === "Binary" && (node.operator === "and" || node.operator === "or"))
        skipped.add(node.right);
      fails = operationFails(node);
      return true;
    });
    return fails;
  }

  function operationFails(node: Node): boolean {
    switch (node.type) {
      case "Binary":
        return !takesNil.has(node.operator) && (reads.has(node.left) || reads.has(node.right));
      case "Unary":
        return !takesNil.has(node.operator) && reads.has(node.operand);
      case "Index":
        return reads.has(node.object);
      case "NumericFor":
        return reads.has(node.from) || reads.has(node.to) || reads.has(node.step);
      case "Call":
        return reads.has(node.callee) || passesOn(node, 0);
      case "MethodCall":
        return reads.has(node.object) || passesOn(node, 1);
      default:
        return false;
    }
  }

  function passesOn(call: Call | MethodCall, first: number): boolean {
    return call.arguments.some((argument, index) => reads.has(argument) && calleeNeeds(call, first + index));
  }

  return blockFails(body, false);
}

/** A branch that raises an error, or that leaves early for a number out of range, makes nothing optional. */
function isGuard(condition: Expression, { statements }: Block): boolean {
  const last = statements.at(-1);
  if (last?.type === "Return")
    return statements.length === 1 && condition.type === "Binary" && orderings.has(condition.operator);
  const callee = last?.type === "CallStatement" && last.call.type === "Call" && last.call.callee;
  return callee && callee.type === "Name" ? callee.name === "error" : false;
}
