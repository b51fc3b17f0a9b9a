// Reshapes lowered code for a debugger, so that it pauses once for each Lua statement, and at the one that fails.
// It adds no branch, so that a coverage tool counts only Lua's own.
//
// V8 pauses at every JavaScript statement, at every declarator, and after every comma operator. It does not pause
// inside an array or an object pattern:
//
//     $1 = f(); const a = $1[0], b = $1[1];     becomes     let {1: a, 2: b} = [$1 = f(), $1[0], $1[1]];

import type * as Js from "estree";
import * as js from "../javascript/builders.ts";
import { changeChildren, gatherInternals, internals, isLuaFunction } from "./internals.ts";

/** `[a, b, c][2]` for `(a, b, c)` */
function lastOf(values: js.Expression[]): js.Expression {
  return values.length === 1 ? values[0] : js.member(js.array(values), js.number(values.length - 1));
}

function patternOf(entries: [key: js.Expression, value: Js.Pattern][], computed = false): Js.ObjectPattern {
  const properties = entries.map(
    ([key, value]): Js.AssignmentProperty => ({
      type: "Property",
      key,
      value,
      kind: "init",
      method: false,
      shorthand: false,
      computed,
    }),
  );
  return { type: "ObjectPattern", properties };
}

function hasCall(root: Js.Node): boolean {
  let isFound = root.type === "CallExpression";
  if (isFound || isLuaFunction(root)) return isFound;
  changeChildren(root, (child) => {
    isFound ||= hasCall(child);
    return child;
  });
  return isFound;
}

/** `[[{ [[$.value = code, "site"][1]]: {} }] = $][0].kept`, in which an error sounds the alarm of src/debugging/alarm.ts. */
function watched(code: js.Expression): js.Expression {
  if (!hasCall(code)) return code;
  const key = lastOf([js.assign(js.member(internals, "value"), code), js.string("site")]);
  const left: Js.ArrayPattern = { type: "ArrayPattern", elements: [patternOf([[key, patternOf([])]], true)] };
  // Without the array around it, V8 would move the statement's pause to the `$` at its end.
  return js.member(
    js.member(
      js.array([{ type: "AssignmentExpression", operator: "=", left, right: internals }]),
      js.number(0),
    ),
    "kept",
  );
}

/** `let`, so that a debugger can assign the variables. */
function declareAtOnce(setup: js.Expression[], declarators: Js.VariableDeclarator[]): Js.VariableDeclaration {
  const values = declarators.map(({ id, init }) =>
    id.type === "MemberExpression" ? js.assign(id, init ?? js.nil()) : (init ?? js.nil()),
  );
  const entries = declarators.flatMap(({ id }, index): [js.Expression, Js.Pattern][] =>
    id.type === "MemberExpression" ? [] : [[js.number(setup.length + index), id]],
  );
  const code = watched(js.array([...setup, ...values]));
  // The pause is at the value, and shows at the first name.
  const origin = entries[0]?.[1].origin;
  const init = origin === undefined ? code : js.at(origin, code);
  return {
    type: "VariableDeclaration",
    kind: "let",
    declarations: [{ type: "VariableDeclarator", id: patternOf(entries), init }],
  };
}

function perform(setup: js.Expression[]): js.Statement[] {
  return setup.length === 0 ? [] : [js.statement(watched(js.array(setup)))];
}

/**
 * A loop's test, the setting of its variables and its step become one pause: `for (let i; [test, i = …, step][0];)`.
 * The counter is a hidden one, and so can move early. A frame that the debug library reads shows it, though.
 */
function foldLoop(
  setup: js.Expression[],
  loop: Js.ForStatement | Js.WhileStatement,
  keepsFrames: boolean,
): js.Statement[] {
  const { init, update } = loop as Partial<Js.ForStatement>;
  const { body } = loop.body as Js.BlockStatement;
  const declarators = init?.type === "VariableDeclaration" ? [...init.declarations] : [];
  const steps = loop.test ? [loop.test] : [];
  const [opening] = body;
  const isFolded = loop.test && !keepsFrames;
  if (isFolded && opening?.type === "VariableDeclaration" && opening.origin === undefined) {
    declarators.push(...opening.declarations.map((variable) => ({ ...variable, init: null })));
    steps.push(...opening.declarations.map(({ id, init }) => js.assign(id as js.Target, init ?? js.nil())));
    body.shift();
  }
  if (isFolded && update) steps.push(update);
  const test = loop.test && watched(steps.length > 1 ? js.member(js.array(steps), js.number(0)) : loop.test);
  const header = declarators.length > 0 ? declareAtOnce(setup.splice(0), declarators) : null;
  return [
    ...perform(setup),
    { ...loop, type: "ForStatement", init: header, test, update: isFolded ? null : update },
  ];
}

/** A statement that is no expression, with the expressions that come just before it. */
function absorb(setup: js.Expression[], statement: js.Statement, keepsFrames: boolean): js.Statement[] {
  switch (statement.type) {
    case "ReturnStatement":
      return [js.returns(watched(lastOf([...setup, statement.argument ?? js.nil()])))];
    case "VariableDeclaration": {
      const isVariable = ({ id }: Js.VariableDeclarator) => id.type === "Identifier";
      if (statement.kind !== "var") return [declareAtOnce(setup, statement.declarations)];
      const declarations = statement.declarations.filter(isVariable);
      return declarations.length > 0 ? [{ ...statement, declarations }] : [];
    }
    case "ForStatement":
    case "WhileStatement":
      return foldLoop(setup, statement, keepsFrames);
    case "LabeledStatement": {
      const parts = absorb(setup, statement.body, keepsFrames);
      return [...parts.slice(0, -1), { ...statement, body: parts[parts.length - 1] }];
    }
    case "IfStatement": {
      const isChain = statement.alternate?.type === "IfStatement";
      const alternate = isChain
        ? absorb([], statement.alternate as js.Statement, keepsFrames)[0]
        : statement.alternate;
      return [{ ...statement, test: watched(lastOf([...setup, statement.test])), alternate }];
    }
    default:
      return [...perform(setup), statement];
  }
}

/** What one Lua statement became has one origin. Plumbing has none, and joins what follows it. */
function fuse(statements: js.Statement[], keepsFrames: boolean): js.Statement[] {
  const setup: js.Expression[] = [];
  return statements.flatMap((statement, index) => {
    const expression = statement.type === "ExpressionStatement" && statement.expression;
    const next = statements[index + 1];
    if (expression) setup.push(expression);
    const { origin } = statement;
    if (expression && next && (origin === undefined || origin === next.origin)) return [];
    const fused = expression ? perform(setup.splice(0)) : absorb(setup.splice(0), statement, keepsFrames);
    return origin === undefined ? fused : fused.map((part) => js.at(origin, part));
  });
}

/** Lua has no `catch`, so a coverage tool must not find one that never ran. c8 goes by the keywords around it. */
function hideHandler(statement: Js.TryStatement): void {
  const { block, handler, finalizer, origin } = statement;
  if (!handler) return;
  js.at(js.nowhere, handler.body);
  // DevTools names a frame by the innermost block, which therefore needs its origin unless it holds only a loop.
  if (origin === undefined || block.body.length !== 1 || !/^(For|While)Statement$/.test(block.body[0].type))
    return;
  for (const part of [...block.body, ...(finalizer?.body ?? [])]) js.at(origin, part);
  statement.origin = js.nowhere;
}

export function reshapeForStepping(roots: Js.Node[], keepsFrames: boolean): void {
  const seen = new Set<Js.Node>();
  const reshape = (node: Js.Node): Js.Node => {
    if (seen.has(node)) return node;
    seen.add(node);
    if (node.type === "BlockStatement") {
      const closer = node.body.at(-1)?.closingOrigin;
      const body = fuse(node.body, keepsFrames);
      node.body = closer === undefined ? body : js.closedAt(closer, body);
    }
    if (node.type === "TryStatement") hideHandler(node);
    if (node.type === "SequenceExpression")
      Object.assign(node, lastOf(node.expressions), { expressions: undefined, origin: node.origin });
    changeChildren(node, reshape);
    return node;
  };
  const search = (node: Js.Node): Js.Node => {
    if (!isLuaFunction(node)) changeChildren(node, search);
    else if (!seen.has(node)) gatherInternals(node);
    return isLuaFunction(node) ? reshape(node) : node;
  };
  for (const root of roots) search(root);
}
