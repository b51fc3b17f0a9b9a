// What turns a function's code into a closure: its cells, its environment, and what the collector needs of it.

import type { FunctionScope, Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { contains } from "../../syntax/walk.ts";
import type { Context } from "../context.ts";
import { hasCells, withUpvalues } from "../instrumentation/cells.ts";
import * as js from "../javascript/builders.ts";
import { environmentOf } from "./indexing.ts";

const runName = (number: number) => js.id(`$run${number}`);

/** `let $run1; …code`. The variable comes to hold an object that stands for this run of a declaration. */
export function withRun({ chunk }: Context, node: Lua.Node, code: js.Statement[]): js.Statement[] {
  const number = chunk.facts.reuse.declarations.get(node);
  return number === undefined ? code : [js.at(node.start, js.declare("let", [[runName(number)]])), ...code];
}

function currentRun(number: number): js.Expression {
  return js.assign(runName(number), js.object({}), "??=");
}

/** `$reuse($lastClosure1, $run1 ??= {}, closure)` */
function reuse(context: Context, scope: FunctionScope, closure: js.Expression): js.Expression {
  const { chunk } = context;
  const number = chunk.facts.reuse.functions.get(scope);
  if (number === undefined) return closure;
  const cache = chunk.hoist(`last closure ${scope.node.start}`, "$lastClosure", (name) =>
    js.declare("const", [[name, context.helper("closureCache")]]),
  );
  return context.helper("reuse", cache, currentRun(number), closure);
}

/** The variables that the code takes from the scopes around it. A folded constant is one, though no upvalue. */
function outerVariables({ chunk }: Context, scope: FunctionScope): Variable[] {
  const variables = scope.upvalues.filter((upvalue) => !chunk.facts.reflection.isCell(upvalue));
  const isUsed = ({ folded, reads }: Variable) => folded && reads.some((read) => contains(scope.node, read));
  for (let outer = scope.parent; outer; outer = outer.parent)
    variables.push(...outer.variables.filter(isUsed));
  return variables;
}

/** The runs that the functions inside it take from the scopes around it. */
function outerRuns({ chunk }: Context, { node }: FunctionScope): number[] {
  const { declarations, functions } = chunk.facts.reuse;
  const inner = [...functions].filter(([scope]) => scope.node !== node && contains(node, scope.node));
  const used = new Set(inner.map(([, number]) => number));
  return [...declarations]
    .filter(([declaration, number]) => used.has(number) && !contains(node.body, declaration))
    .map(([, number]) => number);
}

/** `$detached($make1, [self], false)`, after `const $make1 = (self) => function close($) { … };` */
function detach(context: Context, scope: FunctionScope, code: js.Expression): js.Expression {
  const { chunk } = context;
  if (!chunk.facts.finalization.detached.has(scope)) return code;
  const names = () => outerVariables(context, scope).map((variable) => context.nameOf(variable));
  const runs = outerRuns(context, scope);
  const make = chunk.hoist(`maker ${scope.node.start}`, "$make", (name) =>
    js.declare("const", [[name, js.arrow([...names(), ...runs.map(runName)], code)]]),
  );
  const takesArguments = scope.parameters.length > 0 || (scope.node as Lua.FunctionExpression).isVararg;
  return context.helper(
    "detached",
    make,
    js.array([...names(), ...runs.map(currentRun)]),
    js.boolean(takesArguments),
  );
}

function takesSelf(scope: FunctionScope): boolean {
  return scope.parameters[0]?.name === "self";
}

/** Whether the function's code is all that its closure needs. */
export function isBareClosure(context: Context, scope: FunctionScope): boolean {
  const { reuse, finalization } = context.chunk.facts;
  const isWrapped =
    reuse.functions.has(scope) || finalization.detached.has(scope) || hasCells(context, scope);
  return !isWrapped && !takesSelf(scope) && context.dialect.hasEnvironmentVariable;
}

export function makeClosure(context: Context, scope: FunctionScope, code: js.Expression): js.Expression {
  const closure = withUpvalues(context, scope, detach(context, scope, code));
  const marked = takesSelf(scope) ? context.helper("method", closure) : closure;
  return context.dialect.hasEnvironmentVariable
    ? reuse(context, scope, marked)
    : context.helper("withEnvironment", marked, environmentOf(context));
}
