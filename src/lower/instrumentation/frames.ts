// The code by which a function keeps its frame, for locals and hooks: see runtime/reflection/activation.ts.
// In a chunk that does not reflect, each function here gives back what it was given.

import type { Mark } from "../../analysis/reflection/trace.ts";
import type * as Lua from "../../syntax/ast.ts";
import { type Context, callerSite, frame, type Place, varargs } from "../context.ts";
import * as js from "../javascript/builders.ts";
import { parameterCells } from "./cells.ts";

function tell(method: string, ...values: js.Expression[]): js.Expression {
  return js.call(js.member(frame(), method), ...values);
}

function siteOf(context: Context, line: number, operation = "line"): js.Expression {
  return context.site({ offset: 0, line, operation, operands: [] });
}

function report(context: Context, { step, line, count }: Mark, ...values: js.Expression[]): js.Expression {
  return tell(step, siteOf(context, line), ...(step === "jumpBack" ? [] : [js.number(count), ...values]));
}

function reports(context: Context, node: Lua.Node): js.Expression[] {
  return context.chunk.facts.reflection.trace?.marks.get(node)?.map((mark) => report(context, mark)) ?? [];
}

export function traceStatement(context: Context, node: Lua.Statement, code: js.Statement[]): js.Statement[] {
  return context.chunk.facts.reflection.trace ? [...reports(context, node).map(js.statement), ...code] : code;
}

export function traceCondition(context: Context, node: Lua.Expression, code: js.Expression): js.Expression {
  const marks = context.chunk.facts.reflection.trace?.conditions.get(node);
  if (marks === undefined) return code;
  return js.sequence(
    [report(context, marks.before)],
    marks.after ? report(context, marks.after, code) : code,
  );
}

/** For an expression in a statement of several lines. */
export function traceValue(context: Context, node: Lua.Expression, code: js.Expression): js.Expression {
  const { trace } = context.chunk.facts.reflection;
  if (trace === undefined) return code;
  const marks = trace.results.get(node) ?? [];
  return js.sequence(
    reports(context, node),
    marks.reduce((value, mark) => report(context, mark, value), code),
  );
}

/** `tail` is the place of a tail call. */
export function traceCallee(context: Context, code: js.Expression, tail?: Place): js.Expression {
  if (context.chunk.facts.reflection.trace === undefined) return code;
  return tail ? tell("tailCalling", context.site(tail), code) : tell("calling", code);
}

/** `opening` declares the block's own variables, and `loopState` gives the hidden ones of a `for`. */
export function traceBlock(
  context: Context,
  block: Lua.Block,
  opening: js.Statement[],
  body: js.Statement[],
  loopState: js.Expression[] = [],
): js.Statement[] {
  const trace = context.chunk.facts.reflection.trace?.blocks.get(block);
  if (trace === undefined) return opening.length === 0 ? body : opening.concat(body);
  const { node } = context.scope;
  const start = trace.hidden.map(([slot, name], index) =>
    tell("declare", js.number(slot), js.string(name), loopState[index] ?? js.nil()),
  );
  if (trace.isFromFoot !== undefined) start.push(tell("pass", js.boolean(trace.isFromFoot)));
  if (block === node.body)
    start.push(tell("start", siteOf(context, node.line), js.number(trace.startCount ?? 0)));
  const end = trace.end && block.statements.at(-1)?.type !== "Return" ? [report(context, trace.end)] : [];
  return [...opening, ...start.map(js.statement), ...body, ...end.map(js.statement)];
}

/** See runtime/reflection/records.ts. */
function withRecord(context: Context, body: js.Statement[]): js.Statement[] {
  if (!context.chunk.facts.reflection.recorders.has(context.scope)) return body;
  const record = () => js.id("$record");
  const definition = siteOf(context, context.scope.node.line, "function");
  const finalizer = js.block([js.statement(context.helper("endCall", record()))]);
  return [
    js.declare("const", [[record(), context.helper("recordCall", callerSite(), definition)]]),
    { type: "TryStatement", block: js.block(body), finalizer },
  ];
}

export function reflectBody(context: Context, body: js.Statement[]): js.Statement[] {
  const withCells = parameterCells(context).concat(body);
  if (context.chunk.facts.reflection.strength !== "frames") return withRecord(context, withCells);
  const { node } = context.scope;
  const extras =
    node.type === "Chunk" || (node.isVararg && !context.scope.needsVarargTable) ? [varargs()] : [];
  const definition = siteOf(context, node.line, "function");
  const activation = context.helper("activate", callerSite(), js.id(context.selfName), definition, ...extras);
  const finalizer = js.block([js.statement(tell("leave", siteOf(context, node.endLine)))]);
  return [
    js.declare("const", [[frame(), activation]]),
    { type: "TryStatement", block: js.block(withCells), finalizer },
  ];
}
