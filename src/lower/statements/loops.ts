// `while`, `repeat`, the numeric `for`, and `break`.

import { constantOf, isSafeInteger, kindOfTypes, Type } from "../../analysis/kinds/kind.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context, Loop } from "../context.ts";
import { lowerTest } from "../expressions/logic.ts";
import { Evaluation, isInt32, isRaw, numberGuards, type Operand } from "../expressions/operands.ts";
import * as js from "../javascript/builders.ts";
import { lowerBlock } from "./block.ts";
import { placeAt } from "./places.ts";

export function inLoop(context: Context, build: () => js.Statement): js.Statement {
  const outer = context.loop;
  const loop: Loop = { isHidden: false };
  context.loop = loop;
  const statement = build();
  context.loop = outer;
  return loop.label ? js.labelled(loop.label, statement) : statement;
}

export function lowerBreak(context: Context): js.Statement {
  const loop = context.loop as Loop;
  if (!loop.isHidden) return js.jump("BreakStatement");
  loop.label ??= context.chunk.names.fresh("$loop");
  return js.jump("BreakStatement", loop.label);
}

export function lowerWhile(context: Context, node: Lua.While): js.Statement {
  return inLoop(context, () => {
    const test = js.at(node.condition.start, lowerTest(context, node.condition));
    return js.loop(
      null,
      test,
      null,
      lowerBlock(context, node.body, { opening: () => context.loopStart(node) }),
    );
  });
}

/** The condition sees the body's locals, so it goes inside: `for (;;) { …; if (condition) break; }` */
export function lowerRepeat(context: Context, node: Lua.Repeat): js.Statement {
  const { condition, body } = node;
  const ending = () => [
    js.at(condition.start, js.branch(lowerTest(context, condition), lowerBreak(context))),
  ];
  return inLoop(context, () =>
    js.loop(null, null, null, lowerBlock(context, body, { opening: () => context.loopStart(node), ending })),
  );
}

/** The value of a step that is written as a number, or is a constant integer. */
function constantStep(context: Context, step: Lua.Expression | undefined): number | undefined {
  if (step === undefined) return 1;
  if (context.dialect.hasIntegers) return constantOf(context.kind(step));
  const literal = step.type === "Unary" && step.operator === "-" ? step.operand : step;
  if (literal.type !== "Float" || !Number.isInteger(literal.value)) return undefined;
  return literal === step ? literal.value : -literal.value;
}

/** `for (let $limit1 = typeof n === "number" ? n : $forLimit(site, 1, n, 1), i = 1; i <= $limit1; i += 1)` */
export function lowerNumericFor(context: Context, node: Lua.NumericFor): js.Statement[] {
  const { names, facts } = context.chunk;
  const evaluation = new Evaluation(context);
  const bounds = [node.from, node.to, node.step].filter((bound) => bound !== undefined);
  const operands = bounds.map((bound, index) =>
    evaluation.value(bound, index < bounds.length - 1 && context.chunk.variableOf(bound)?.captured),
  );
  const [from, to, step = { code: js.number(1), kind: kindOfTypes(Type.integer) }] = operands;
  const stride = constantStep(context, node.step) || undefined;
  const kind = facts.flow.ofCounter(node);
  const isRawCounter = isRaw(context, kind);
  // A whole float comes from the helpers in its box.
  const bare = (code: js.Expression) => (kind.loose ? js.unary("+", code) : code);
  // Coverage tools would count a fast path as one of Lua's branches.
  const { debug } = context.chunk.profile;
  const startsRaw =
    isRawCounter &&
    !kind.loose &&
    stride !== undefined &&
    (isSafeInteger(from.kind) || Number.isInteger((from.code as { value?: unknown }).value));

  const header: [js.Identifier, js.Expression][] = [];
  const hold = (hint: string, value: js.Expression) => {
    if (value.type === "Literal") return value;
    const name = js.id(names.fresh(hint));
    header.push([name, value]);
    return name;
  };
  const headerEnd = facts.lines.position((node.step ?? node.to).end - 1).line;
  const checked = () =>
    js.at(
      node.start,
      context.helper(
        "forLimit",
        context.site(placeAt(node, "for", headerEnd)),
        from.code,
        to.code,
        step.code,
      ),
    );
  const limit = hold(
    "$limit",
    startsRaw && !debug ? js.guarded(numberGuards(context, [to]), to.code, checked) : checked(),
  );
  const by =
    stride === undefined ? hold("$step", bare(context.helper("forStride", step.code))) : js.number(stride);

  const variable = context.chunk.variableOf(node.name) as Variable;
  const loop = () => {
    names.declare(variable);
    const needsBox = kind.loose && !facts.kinds.ofVariable(variable).loose;
    // Assigning to the variable does not move the loop.
    const isCopy = variable.writes.length > 0 || facts.isOpen(variable) || needsBox;
    const counter = isCopy ? js.id(names.fresh("$counter")) : context.nameOf(variable, node.name);
    header.push([counter, startsRaw ? from.code : bare(context.helper("forStart", from.code, step.code))]);
    const [rising, falling] = [js.binary(counter, "<=", limit), js.binary(counter, ">=", limit)];
    const isRising = js.binary(by, context.dialect.version === "jit" ? ">=" : ">", js.number(0));
    const eitherWay = debug
      ? js.member(js.array([falling, rising]), js.unary("+", isRising))
      : js.conditional(isRising, rising, falling);
    const test = stride === undefined ? eitherWay : stride > 0 ? rising : falling;
    const stepKind =
      stride === undefined ? step.kind : { ...step.kind, types: Type.integer, min: stride, max: stride };
    const update = isRawCounter
      ? js.assign(counter, by, "+=")
      : advance(context, counter, { code: by, kind: stepKind });
    const value = needsBox ? context.helper("float", counter) : counter;
    const opening = () => [
      ...(isCopy ? [js.declare("let", [context.declarator(variable, node.name, value)])] : []),
      ...context.loopStart(node),
    ];
    const body = lowerBlock(context, node.body, {
      opening,
      loopState: [
        ...(context.dialect.hasReadOnlyControl ? [] : [value]),
        limit,
        needsBox ? context.helper("float", by) : by,
      ],
    });
    return js.loop(js.declare("let", header), js.at(node.start, test), js.at(node.start, update), body);
  };
  return evaluation.beforeStatements(inLoop(context, () => names.inScope(loop)));
}

/** `i = typeof i === "number" && (i | 0) === i ? i + 1 : $forNext(i, 1)` */
function advance(context: Context, counter: js.Identifier, step: Operand): js.Expression {
  if (context.chunk.profile.debug) return js.assign(counter, context.helper("forNext", counter, step.code));
  const next = js.binary(counter, "+", step.code);
  const doubtful = isSafeInteger(step.kind) ? [counter] : [counter, step.code];
  const guards = doubtful.flatMap((code) => [js.isType(code, "number"), isInt32(code)]);
  if (Math.max(-step.kind.min, step.kind.max) >= 2 ** 52 && doubtful.length === 1)
    guards.push(context.helper("isSafe", next));
  return js.assign(
    counter,
    js.guarded(guards, next, () => context.helper("forNext", counter, step.code)),
  );
}
