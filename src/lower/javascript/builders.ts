// Builders of ESTree nodes. They cannot make the few trees that astring would print wrongly.

import type * as Js from "estree";
import type { Argument, Expression, Identifier, Statement } from "./nodes.ts";

export type * from "./nodes.ts";

/** Common nodes have the field from the start. Adding it later takes a third of the time of all lowering. */
const origin = undefined;

/** The origin of code that stands for no Lua, even within a statement that does. */
export const nowhere = -1;

/** Maps a node to the Lua source, unless a more precise origin is already known. A leaf may be shared, and is copied. */
export function at<Node extends Js.Node>(offset: number, node: Node, originalName?: string): Node {
  const { type } = node;
  if (type === "Literal" || node.origin !== undefined) return node;
  if (type === "Identifier") return id(node.name, offset, originalName) as Node;
  node.origin = offset;
  if (originalName !== undefined) node.originalName = originalName;
  return node;
}

/** Maps the brace that will follow these statements. Coverage tools need both ends of a block. */
export function closedAt(offset: number, statements: Statement[]): Statement[] {
  const last = statements.at(-1);
  if (last) last.closingOrigin = offset;
  return statements;
}

export function id(name: string, origin?: number, originalName?: string): Identifier {
  return { type: "Identifier", origin, originalName, name, isFixed: false };
}

/** Half of all nodes are leaves, and each one that lives until printing costs the garbage collector two copies. */
const sharedNil = id("undefined");

export function nil(): Identifier {
  return sharedNil;
}

/** No Lua value is `null`, so it can serve as a mark. */
export function nullValue(): Expression {
  return { type: "Literal", origin, value: null, raw: "null" };
}

export function boolean(value: boolean): Expression {
  return { type: "Literal", origin, value, raw: value ? "true" : "false" };
}

function numeral(value: number): Js.Literal {
  return { type: "Literal", origin, value, raw: `${value}` };
}

const smallNumbers = Array.from({ length: 64 }, (_, value) => numeral(value));

export function number(value: number): Expression {
  if (value < 0 || Object.is(value, -0)) return unary("-", number(-value));
  if ((value & 63) === value) return smallNumbers[value];
  return Number.isFinite(value) ? numeral(value) : id(`${value}`);
}

export function bigint(value: bigint): Expression {
  if (value < 0n) return unary("-", bigint(-value));
  return { type: "Literal", origin, value, raw: `${value}n`, bigint: String(value) };
}

/** A Lua integer, in the one form that its size calls for. */
export function integer(value: bigint): Expression {
  return Number.isSafeInteger(Number(value)) ? number(Number(value)) : bigint(value);
}

/** Besides what JavaScript needs, escapes what an HTML page or a tool that looks for map comments would act on. */
const needsEscape = /[\u007f-\u00ff\u2028\u2029]|<(?=[/!])|(?<=source(?:Mapping)?)U(?=RL)/g;
/** Anything but tame ASCII and the separator in a site's description. */
const mayNeedEscape = /[^ !#-;=-[\]-~│]|URL/;

export function string(value: string): Js.Literal {
  if (!mayNeedEscape.test(value)) return { type: "Literal", origin, value, raw: `"${value}"` };
  const raw = JSON.stringify(value).replace(needsEscape, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code}` : `\\x${code}`;
  });
  return { type: "Literal", origin, value, raw };
}

export function array(elements: Argument[]): Expression {
  return { type: "ArrayExpression", origin, elements };
}

export function object(properties: Record<string, Expression>): Expression {
  return {
    type: "ObjectExpression",
    properties: Object.entries(properties).map(([name, value]) => {
      const isPlain = isPropertyName(name) && name !== "__proto__";
      const key = isPlain ? id(name) : string(name);
      return {
        type: "Property",
        key,
        value,
        kind: "init",
        method: false,
        shorthand: false,
        computed: !isPlain,
      };
    }),
  };
}

export function spread(argument: Expression): Js.SpreadElement {
  return { type: "SpreadElement", argument };
}

function isPropertyName(name: string): boolean {
  return /^[A-Za-z_λ]\w*$/.test(name);
}

const tableFields = new Map(["λtable", "λarray", "λmeta", "__index"].map((name) => [name, id(name)]));

/** `target.key` or `target[key]` */
export function member(target: Expression, key: string | Expression): Js.MemberExpression {
  const name = typeof key === "string" && (tableFields.get(key) ?? (isPropertyName(key) && id(key)));
  const property = name || (typeof key === "string" ? string(key) : key);
  return { type: "MemberExpression", origin, object: target, property, computed: !name, optional: false };
}

/** `target?.key?.key` */
export function optional(target: Expression, ...keys: (string | Expression)[]): Expression {
  let expression = target;
  for (const key of keys) {
    const link = member(expression, key);
    link.optional = true;
    expression = link;
  }
  return { type: "ChainExpression", origin, expression: expression as Js.MemberExpression };
}

export function call(callee: Expression, ...args: Argument[]): Js.CallExpression {
  return { type: "CallExpression", origin, callee, arguments: args, optional: false };
}

export function construct(callee: Identifier, args: Argument[]): Expression {
  return { type: "NewExpression", origin, callee, arguments: args };
}

export function unary(operator: Js.UnaryOperator, argument: Expression): Expression {
  return { type: "UnaryExpression", origin, operator, prefix: true, argument };
}

export function binary(left: Expression, operator: Js.BinaryOperator, right: Expression): Expression {
  return { type: "BinaryExpression", origin, operator, left, right };
}

export function logical(left: Expression, operator: Js.LogicalOperator, right: Expression): Expression {
  return { type: "LogicalExpression", origin, operator, left, right };
}

function chain(operator: Js.LogicalOperator, tests: Expression[]): Expression {
  let left = tests[0];
  for (let index = 1; index < tests.length; index++) left = logical(left, operator, tests[index]);
  return left;
}

export function and(tests: Expression[]): Expression {
  return chain("&&", tests);
}

export function or(tests: Expression[]): Expression {
  return chain("||", tests);
}

export function firstPresent(values: Expression[]): Expression {
  return chain("??", values);
}

function isIdentity(test: Expression): test is Js.BinaryExpression {
  return test.type === "BinaryExpression" && (test.operator === "===" || test.operator === "!==");
}

export function not(test: Expression): Expression {
  if (test.type === "UnaryExpression" && test.operator === "!") return test.argument;
  if (isIdentity(test)) {
    const { origin, operator, left, right } = test;
    return { type: "BinaryExpression", origin, operator: operator === "===" ? "!==" : "===", left, right };
  }
  if (
    test.type === "LogicalExpression" &&
    test.operator === "&&" &&
    [test.left, test.right].every(isIdentity)
  )
    return logical(not(test.left), "||", not(test.right));
  return unary("!", test);
}

export function isType(value: Expression, type: string): Expression {
  return binary(unary("typeof", value), "===", { type: "Literal", origin, value: type, raw: `"${type}"` });
}

export function isNil(value: Expression): Expression {
  return binary(value, "===", nil());
}

export function isPresent(value: Expression): Expression {
  return binary(value, "!==", nil());
}

export function conditional(test: Expression, consequent: Expression, alternate: Expression): Expression {
  return { type: "ConditionalExpression", origin, test, consequent, alternate };
}

/** `a && b ? fast : slow`, or the fast path alone when nothing needs to be tested. */
export function guarded(tests: Expression[], fast: Expression, slow: () => Expression): Expression {
  return tests.length === 0 ? fast : conditional(and(tests), fast, slow());
}

export function assign(
  left: Identifier | Js.MemberExpression,
  right: Expression,
  operator: Js.AssignmentOperator = "=",
): Expression {
  return { type: "AssignmentExpression", origin, operator, left, right };
}

export function sequence(setup: Expression[], last: Expression): Expression {
  return setup.length === 0 ? last : { type: "SequenceExpression", origin, expressions: [...setup, last] };
}

/** The steps of `(a, b, value)`, and its value. */
export function splitSequence(code: Expression): [Expression[], Expression] {
  if (code.type !== "SequenceExpression") return [[], code];
  return [code.expressions.slice(0, -1), code.expressions[code.expressions.length - 1]];
}

export function yields(argument: Expression): Expression {
  return { type: "YieldExpression", origin, argument, delegate: false };
}

export function functionOf(
  name: Identifier | null,
  params: Js.Pattern[],
  body: Statement[],
  generator = false,
) {
  return {
    type: "FunctionExpression",
    origin,
    id: name,
    params,
    body: block(body),
    generator,
  } satisfies Js.FunctionExpression;
}

export function declareFunction(expression: Js.FunctionExpression): Statement {
  const { origin, id, params, body, generator } = expression;
  return { type: "FunctionDeclaration", origin, id: id as Identifier, params, body, generator };
}

export function arrow(params: Js.Pattern[], body: Expression): Expression {
  return { type: "ArrowFunctionExpression", params, body, expression: true };
}

export function rest(argument: Identifier): Js.RestElement {
  return { type: "RestElement", argument };
}

export function statement(expression: Expression): Statement {
  return { type: "ExpressionStatement", origin, expression };
}

export function block(body: Statement[]): Js.BlockStatement {
  return { type: "BlockStatement", origin, body };
}

export function declare(
  kind: "let" | "const" | "var",
  variables: [Identifier, Expression?][],
): Js.VariableDeclaration {
  const declarations: Js.VariableDeclarator[] = [];
  for (const variable of variables)
    declarations.push({ type: "VariableDeclarator", id: variable[0], init: variable[1] });
  return { type: "VariableDeclaration", origin, kind, declarations };
}

export function branch(test: Expression, consequent: Statement, alternate?: Statement): Statement {
  // Only a simple statement goes without braces: an `else` would bind to an `if` inside any other.
  const isSimple =
    consequent.type === "BlockStatement" || !("consequent" in consequent || "body" in consequent);
  return {
    type: "IfStatement",
    origin,
    test,
    consequent: isSimple ? consequent : block([consequent]),
    alternate,
  };
}

export function loop(
  init: Js.VariableDeclaration | null,
  test: Expression | null,
  update: Expression | null,
  body: Statement[],
): Statement {
  if (init || update || !test) return { type: "ForStatement", init, test, update, body: block(body) };
  return { type: "WhileStatement", test, body: block(body) };
}

export function labelled(label: string, body: Statement): Statement {
  return { type: "LabeledStatement", label: id(label), body };
}

export function jump(type: "BreakStatement" | "ContinueStatement", label?: string): Statement {
  return { type, label: label === undefined ? null : id(label) };
}

export function returns(argument: Expression): Statement {
  return { type: "ReturnStatement", origin, argument };
}

export function attempt(
  body: Statement[],
  error: Identifier,
  handler: Statement[],
  finalizer: Statement[],
): Statement {
  const clause: Js.CatchClause = { type: "CatchClause", param: error, body: block(handler) };
  return { type: "TryStatement", block: block(body), handler: clause, finalizer: block(finalizer) };
}
