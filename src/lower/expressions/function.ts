// Functions, each with the twin that runs in its place inside a coroutine:
//
//     function area($, w, h) {
//       if (($ & 32) === 0) { …the plain body… }
//       if ($ === -1) return site;
//       return $enter((area.λtwin ??= $twin(function* area$($, w, h) { …the same, with yields… }))($, w, h));
//     }
//
// The twin of a small function is no generator: see javascript/resumable.ts.

import type * as Js from "estree";
import { probeSite, yieldableBit } from "../../../runtime/calls/sites.ts";
import * as uses from "../../../runtime/uses.ts";
import { endsInJump } from "../../analysis/calls/functions.ts";
import type { Body } from "../../analysis/calls/yields.ts";
import type { FunctionScope, Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import { type Context, callerSite, furtherSite, varargs } from "../context.ts";
import { reflectBody } from "../instrumentation/frames.ts";
import { steppableSelf } from "../instrumentation/internals.ts";
import { countAllocation } from "../instrumentation/limits.ts";
import { isFixed } from "../instrumentation/memory.ts";
import { steppableFunction } from "../instrumentation/steppable.ts";
import * as js from "../javascript/builders.ts";
import { resumableFunction } from "../javascript/resumable.ts";
import { lowerBlock } from "../statements/block.ts";
import { isBareClosure, makeClosure } from "./closures.ts";
import { environmentOf } from "./indexing.ts";
import { declareVarargTable } from "./varargs.ts";

/** The keyword `end`, or the last character of a chunk. */
function endOf(node: FunctionScope["node"]): number {
  return node.type === "Chunk" ? Math.max(node.start, node.body.end - 1) : node.body.closerStart;
}

function lowerBody(context: Context): js.Statement[] {
  const { node, argVariable } = context.scope;
  const opening = () => [
    ...(argVariable ? declareVarargTable(context, argVariable) : []),
    ...context.loopStart(node),
  ];
  let body = lowerBlock(context, node.body, { opening });
  if (!endsInJump(node.body)) body.push(js.at(endOf(node), context.returns(context.chunk.helper("none"))));
  if (context.restarts) body = [js.labelled("$restart", js.loop(null, null, null, body))];
  return withTemporaries(context, reflectBody(context, body));
}

/** Only a generator needs `$0`. */
function withTemporaries(context: Context, body: js.Statement[]): js.Statement[] {
  const temporaries: [js.Identifier][] = [];
  for (let index = context.mode === "plain" ? 1 : 0; index <= context.temporariesNeeded; index++)
    temporaries.push([context.chunk.temporary(index)]);
  // A debugger would pause at a `let`, and terser can move the first use of one in front of it.
  return temporaries.length === 0 ? body : [js.declare("var", temporaries), ...body];
}

function declareParameters(outer: Context, scope: FunctionScope, selfName: string): void {
  const { names, profile } = outer.chunk;
  // Lua in a debugger takes `x$2` to hide `x$1`, and that to hide `x`.
  const taken = new Set([selfName, ...(profile.debug ? names.hidden() : [])]);
  // Of two parameters with one name, the last is the one that can be seen.
  for (const parameter of scope.parameters.toReversed()) taken.add(names.declare(parameter, taken));
}

function build(outer: Context, scope: FunctionScope, name: js.Identifier): js.Expression {
  const { chunk } = outer;
  const { node } = scope;
  declareParameters(outer, scope, chunk.profile.debug ? steppableSelf : name.name);
  const sites = chunk.facts.reflection.checkers.has(scope) ? [callerSite(), furtherSite()] : [callerSite()];
  const named = () => [
    ...sites,
    ...scope.parameters.map((parameter) => outer.nameOf(parameter, parameter.declaration)),
  ];
  const takesVarargs =
    node.type === "Chunk" ||
    scope.usesVararg ||
    (node.isVararg && (scope.argVariable || chunk.facts.reflection.trace || chunk.profile.debug));
  const parameters = () => (takesVarargs ? [...named(), js.rest(varargs())] : named());
  const luaName = (name as js.Origin).originalName ?? name.name;
  const definition = () => chunk.siteCode(chunk.siteOffset(scope, node.line, "function", [luaName]));
  if (uses.debugging && chunk.profile.debug) {
    const body = js.closedAt(endOf(node), lowerBody(outer.enter(scope, "generator", steppableSelf)));
    return steppableFunction(outer, scope, name, definition(), parameters(), body);
  }
  const probe = () => {
    if (!chunk.profile.probes) return [];
    return [js.branch(js.binary(callerSite(), "===", js.number(probeSite)), js.returns(definition()))];
  };
  const finish = (...body: js.Statement[][]) =>
    js.at(node.start, js.functionOf(name, parameters(), js.closedAt(endOf(node), body.flat())));
  const enterTwin = (mode: Body) => {
    const context = outer.enter(scope, mode, name.name);
    const body = lowerBody(context);
    // Even without probes, the stack of an error finds the name of a waiting frame at this site.
    definition();
    const twinName = { ...name, name: `${name.name}$` };
    const rest = takesVarargs ? [varargs()] : [];
    const given = [...named(), ...rest];
    const values = [...sites, ...scope.parameters.map((parameter) => outer.nameOf(parameter)), ...rest];
    const once = (twin: js.Expression) => js.assign(js.member(js.id(name.name), "λtwin"), twin, "??=");
    if (mode === "resumable") {
      const twin = resumableFunction(twinName, given, body, context.pauses, (offset, saved) =>
        outer.helper("stop", js.id(twinName.name), ...saved, chunk.siteAt(offset)),
      );
      return [js.returns(outer.helper("begin", once(js.at(node.start, twin)), js.number(0), ...values))];
    }
    const generator = js.at(node.start, js.functionOf(twinName, given, body, true));
    return [js.returns(outer.helper("enter", js.call(once(outer.helper("twin", generator)), ...values)))];
  };

  const kind = chunk.facts.yields.bodyOf(scope);
  if (kind === "generator") return finish(probe(), enterTwin(kind));
  const context = outer.enter(scope, "plain", name.name);
  const body = lowerBody(context);
  const isYieldable = js.binary(js.binary(callerSite(), "&", js.number(yieldableBit)), "!==", js.number(0));
  if (scope.parent === undefined && chunk.facts.yields.recompiles) {
    const environment = outer.dialect.hasEnvironmentVariable
      ? outer.variable(chunk.facts.scopes.environment)
      : environmentOf(context);
    const again = js.call(js.member(js.id("$chunk"), "runYieldable"), callerSite(), environment, varargs());
    return finish(probe(), [js.branch(isYieldable, js.returns(again))], body);
  }
  if (kind === "plain") return finish(probe(), body);
  return finish([js.branch(js.not(isYieldable), js.block(body))], probe(), enterTwin(kind));
}

/** Names a function after what it is assigned to, and maps the name there. */
function declareName({ chunk }: Context, scope: FunctionScope): js.Identifier {
  const nameless = { name: scope.parent ? "anonymous" : "main", start: scope.node.start };
  const { name, start } = chunk.suggestedNames.get(scope.node) ?? nameless;
  const isWritten = chunk.facts.chunk.source.startsWith(name, start) && name !== "";
  const identifier = js.id(chunk.profile.debug ? name : chunk.names.declareSelf(name, scope));
  return js.at(start, identifier, isWritten ? name : undefined);
}

/** `declared` is the variable that a function declaration makes, which is then the function's own name too. */
export function lowerFunctionCode(
  outer: Context,
  scope: FunctionScope,
  declared?: js.Identifier,
): js.Expression {
  const { chunk } = outer;
  const code =
    chunk.lowered.get(scope) ??
    chunk.names.inScope(() => build(outer, scope, declared ?? declareName(outer, scope)));
  chunk.lowered.set(scope, code);
  return code;
}

export function lowerFunction(context: Context, node: Lua.FunctionExpression): js.Expression {
  const scope = context.chunk.facts.scopes.functions.get(node) as FunctionScope;
  return makeClosure(context, scope, lowerFunctionCode(context, scope));
}

export function lowerLocalFunction(context: Context, { name, value }: Lua.LocalFunction): js.Statement[] {
  const { chunk } = context;
  const variable = chunk.variableOf(name) as Variable;
  chunk.names.declare(variable);
  const scope = chunk.facts.scopes.functions.get(value) as FunctionScope;
  const kind = isFixed(context, variable) ? "const" : "let";
  if (
    kind === "const" &&
    !chunk.facts.isOpen(variable) &&
    !chunk.profile.countsBytes &&
    isBareClosure(context, scope)
  )
    return [
      js.declareFunction(
        lowerFunctionCode(context, scope, context.nameOf(variable, name)) as Js.FunctionExpression,
      ),
    ];
  chunk.suggestName(value, name.name, name);
  const closure = countAllocation(context, value, lowerFunction(context, value));
  if (!chunk.facts.reflection.isCell(variable))
    return [js.declare(kind, [context.declarator(variable, name, closure)])];
  // The function may be among its own upvalues, so its cell comes first.
  return [
    js.declare(kind, [context.declarator(variable, name)]),
    js.statement(js.assign(context.variable(variable), closure)),
  ];
}
