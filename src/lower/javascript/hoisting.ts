// Turns the steps of a comma expression into statements, wherever nothing of consequence is evaluated before them:
//
//     return $first(($1 = a, $callable($1)(site)));     becomes     $1 = a; return $first($callable($1)(site));

import * as js from "./builders.ts";

/** Whether no step can change it: a site, a helper, a temporary that is in use, or a local that is never assigned. */
export function isConstant(code: js.Argument): boolean {
  switch (code.type) {
    case "Literal":
      return true;
    case "Identifier":
      return code.isFixed === true || code.name[0] === "$" || code.name === "undefined";
    case "BinaryExpression":
      return isConstant(code.left as js.Expression) && isConstant(code.right);
    case "CallExpression":
      return (
        code.callee.type === "Identifier" && code.callee.name === "$callable" && isConstant(code.arguments[0])
      );
    default:
      return false;
  }
}

function fromList(list: (js.Argument | null)[], steps: js.Statement[]): void {
  const index = list.findIndex((item) => item !== null && !isConstant(item));
  const item = list[index];
  if (item?.type === "SpreadElement") item.argument = fromExpression(item.argument, steps);
  else if (item) list[index] = fromExpression(item, steps);
}

/** Gives what is left of the expression. */
function fromExpression(code: js.Expression, steps: js.Statement[]): js.Expression {
  switch (code.type) {
    case "SequenceExpression": {
      const [before, value] = js.splitSequence(code);
      for (const step of before) steps.push(withoutSteps(js.statement(step), steps));
      if (code.origin !== undefined) return fromExpression(js.at(code.origin, value), steps);
      return fromExpression(value, steps);
    }
    case "AssignmentExpression":
      if (code.left.type === "Identifier" && code.operator === "=")
        code.right = fromExpression(code.right, steps);
      break;
    case "BinaryExpression":
    case "LogicalExpression":
      code.left = fromExpression(code.left as js.Expression, steps);
      break;
    case "UnaryExpression":
      code.argument = fromExpression(code.argument, steps);
      break;
    case "ConditionalExpression":
      code.test = fromExpression(code.test, steps);
      break;
    case "CallExpression":
    case "NewExpression":
      if (isConstant(code.callee as js.Expression)) fromList(code.arguments, steps);
      else code.callee = fromExpression(code.callee as js.Expression, steps);
      break;
    case "ArrayExpression":
      fromList(code.elements, steps);
  }
  return code;
}

/** Adds the statement's leading steps to `steps`, and gives what is left of it. */
export function withoutSteps(statement: js.Statement, steps: js.Statement[]): js.Statement {
  if (statement.type === "ExpressionStatement") {
    statement.expression = fromExpression(statement.expression, steps);
  } else if (statement.type === "VariableDeclaration") {
    const [first] = statement.declarations;
    first.init &&= fromExpression(first.init, steps);
  } else if (statement.type === "IfStatement") {
    statement.test = fromExpression(statement.test, steps);
  } else if (statement.type === "ReturnStatement") {
    statement.argument &&= fromExpression(statement.argument, steps);
  }
  return statement;
}
