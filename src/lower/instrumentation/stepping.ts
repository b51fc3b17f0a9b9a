// Reshapes lowered code for a debugger, so that it pauses once for each Lua statement.
//
// V8 pauses at every JavaScript statement, at every declarator, and after every comma operator. It does not pause
// inside an array or an object pattern:
//
//     $1 = f(); const a = $1[0], b = $1[1];     becomes     const {1: a, 2: b} = [$1 = f(), $1[0], $1[1]];

import type * as Js from "estree";
import * as js from "../javascript/builders.ts";

/** `[a, b, c][2]` for `(a, b, c)` */
function lastOf(values: js.Expression[]): js.Expression {
  return js.member(js.array(values), js.number(values.length - 1));
}

function asExpression(statement: js.Statement): js.Expression | undefined {
  if (statement.type === "ExpressionStatement") return statement.expression;
  if (statement.type !== "IfStatement" || !statement.alternate) return undefined;
  const [consequent, alternate] = [statement.consequent, statement.alternate].map(asExpression);
  return consequent && alternate && js.conditional(statement.test, consequent, alternate);
}

function declareAtOnce(setup: js.Expression[], declaration: Js.VariableDeclaration): Js.VariableDeclaration {
  const { declarations } = declaration;
  const properties = declarations.map(({ id }, index): Js.AssignmentProperty => {
    const key = js.number(setup.length + index);
    return {
      type: "Property",
      key,
      value: id,
      kind: "init",
      method: false,
      shorthand: false,
      computed: false,
    };
  });
  const init = js.array([...setup, ...declarations.map((declarator) => declarator.init ?? js.nil())]);
  return {
    ...declaration,
    declarations: [{ type: "VariableDeclarator", id: { type: "ObjectPattern", properties }, init }],
  };
}

/** A loop's step, its test and the setting of its variables become one pause: `for (let i; [step, test][1];)`. */
function foldLoop(setup: js.Expression[], loop: Js.ForStatement | Js.WhileStatement): js.Statement[] {
  const { init, update } = loop as Partial<Js.ForStatement>;
  const { body } = loop.body as Js.BlockStatement;
  const declarations = init?.type === "VariableDeclaration" ? [...init.declarations] : [];
  let { test } = loop;
  if (test && update) {
    const hasBegun = js.id("$hasBegun");
    declarations.push({ type: "VariableDeclarator", id: hasBegun });
    test = lastOf([js.conditional(hasBegun, update, js.assign(hasBegun, js.boolean(true))), test]);
  }
  const [opening] = body;
  const setsVariables = opening?.type === "VariableDeclaration" && opening.origin === undefined;
  if (test && setsVariables) {
    const variables = opening.declarations;
    declarations.push(...variables.map((variable) => ({ ...variable, init: null })));
    const assignments = variables.map(({ id, init }) => js.assign(id as js.Identifier, init ?? js.nil()));
    test = js.logical(test, "&&", js.array(assignments));
    body.shift();
  }
  if (declarations.length === 0) return [...perform(setup), loop];
  const header = declareAtOnce(setup, { type: "VariableDeclaration", kind: "let", declarations });
  return [{ ...loop, type: "ForStatement", init: header, test, update: test ? null : update }];
}

function perform(setup: js.Expression[]): js.Statement[] {
  return setup.length === 0 ? [] : [js.statement(js.array(setup))];
}

/** A statement that is no expression, with the expressions that come just before it. */
function absorb(setup: js.Expression[], statement: js.Statement): js.Statement[] {
  switch (statement.type) {
    case "ReturnStatement":
      return [
        setup.length === 0 ? statement : js.returns(lastOf([...setup, statement.argument ?? js.nil()])),
      ];
    case "VariableDeclaration":
      return [statement.kind === "var" ? statement : declareAtOnce(setup, statement)];
    case "ForStatement":
    case "WhileStatement":
      return foldLoop(setup, statement);
    default:
      return [...perform(setup), statement];
  }
}

/** What one Lua statement became has one origin. Plumbing has none, and joins what follows it. */
function fuse(statements: js.Statement[]): js.Statement[] {
  const setup: js.Expression[] = [];
  return statements.flatMap((statement, index) => {
    const expression = asExpression(statement);
    const next = statements[index + 1];
    if (expression) setup.push(expression);
    const { origin } = statement;
    if (expression && next && (origin === undefined || origin === next.origin)) return [];
    const fused = expression ? perform(setup.splice(0)) : absorb(setup.splice(0), statement);
    return origin === undefined ? fused : fused.map((part) => js.at(origin, part));
  });
}

export function reshapeForStepping(root: js.Expression): void {
  const seen = new Set<object>();
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null || seen.has(value)) return;
    seen.add(value);
    const node = value as Js.Node;
    if (node.type === "SequenceExpression") Object.assign(node, lastOf(node.expressions));
    if (node.type === "BlockStatement") {
      const closer = node.body.at(-1)?.closingOrigin;
      node.body = closer === undefined ? fuse(node.body) : js.closedAt(closer, fuse(node.body));
    }
    for (const child of Object.values(node)) visit(child);
  };
  visit(root);
}
