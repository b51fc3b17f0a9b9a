// Blocks, with their labels and their to-be-closed variables.

import { type Jump, type JumpPlan, planJumps, type Region } from "../../analysis/scopes/jumps.ts";
import type { Variable } from "../../analysis/scopes/scope-facts.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Context } from "../context.ts";
import { withRun } from "../expressions/closures.ts";
import { declareReceivers } from "../expressions/fields.ts";
import { tight } from "../expressions/operands.ts";
import { traceBlock, traceStatement } from "../instrumentation/frames.ts";
import { releaseLocals, withoutStaleReferences } from "../instrumentation/memory.ts";
import * as js from "../javascript/builders.ts";
import { closeAfter } from "./closing.ts";
import { placeAt } from "./places.ts";

/** No label is visible twice in 5.4, but older dialects let an inner one hide another. */
function labelName(label: Lua.Label, isLoop: boolean): string {
  return `${label.name}$${isLoop ? "again" : "skip"}${label.start}`;
}

class BlockLowering {
  private readonly context: Context;
  private readonly block: Lua.Block;
  private readonly ending: (() => js.Statement[]) | undefined;
  private readonly plan: JumpPlan | undefined;
  /** Holds the offset of the label that a jump into a loop is bound for. */
  private readonly destination: js.Identifier | undefined;
  /** The locals that the block's last JavaScript statement can still see. */
  readonly outermost: Variable[] = [];
  private depth = 0;
  private index = 0;
  private nextRegion = 0;

  constructor(context: Context, block: Lua.Block, ending: (() => js.Statement[]) | undefined) {
    this.context = context;
    this.block = block;
    this.ending = ending;
    if (!block.statements.some((node) => node.type === "Label")) return;
    this.plan = planJumps(block.statements, this.length, context.chunk.facts.gotos);
    if (this.plan.hops.size > 0) this.destination = js.id(context.chunk.names.fresh("$destination"));
    for (const [node, jump] of this.plan.gotos) context.jumps.set(node, this.jump(jump));
  }

  private get length(): number {
    return this.block.statements.length + (this.ending ? 1 : 0);
  }

  lower(): js.Statement[] {
    const statements = this.until(this.length);
    return this.destination ? [js.declare("let", [[this.destination]]), ...statements] : statements;
  }

  private jump({ to, isBackward, boundFor }: Jump): js.Statement[] {
    const leave = js.jump(isBackward ? "ContinueStatement" : "BreakStatement", labelName(to, isBackward));
    if (this.destination === undefined) return [leave];
    return [
      js.statement(js.assign(this.destination, boundFor ? js.number(boundFor.start) : js.nil())),
      leave,
    ];
  }

  private until(end: number): js.Statement[] {
    const output: js.Statement[] = [];
    this.depth++;
    while (this.index < end) {
      const region = this.plan?.regions[this.nextRegion];
      for (const statement of region?.start === this.index ? [this.region(region)] : this.next(end))
        output.push(statement);
    }
    this.depth--;
    return output;
  }

  /** `name$skip: { … }` or `name$again: for (;;) { …; break; }` */
  private region({ label, isLoop, end }: Region): js.Statement {
    this.nextRegion++;
    const { context } = this;
    if (!isLoop) return js.labelled(labelName(label, false), js.block(this.until(end)));
    const { loop } = context;
    const wasHidden = loop?.isHidden ?? false;
    if (loop) loop.isHidden = true;
    const body = [...context.loopStart(label), ...this.until(end)];
    if (loop) loop.isHidden = wasHidden;
    return js.labelled(
      labelName(label, true),
      js.loop(null, null, null, [...body, js.jump("BreakStatement")]),
    );
  }

  private next(end: number): js.Statement[] {
    const node = this.block.statements[this.index++];
    if (node === undefined) return this.ending?.() ?? [];
    if (node.type === "Label") {
      return [...(this.plan?.hops.get(node) ?? [])].map(([target, jump]) =>
        js.branch(
          js.binary(this.destination as js.Identifier, "===", js.number(target.start)),
          js.block(this.jump(jump)),
        ),
      );
    }
    const code = withRun(this.context, node, withoutStaleReferences(this.context, node));
    const names = node.type === "Local" ? node.names : node.type === "LocalFunction" ? [node.name] : [];
    const declared = names.map((name) => this.context.chunk.variableOf(name) as Variable);
    if (this.depth === 1) this.outermost.push(...declared);
    const statements = [
      ...traceStatement(this.context, node, code),
      ...declareReceivers(this.context, declared),
    ];
    const closed =
      node.type === "Local" ? node.names.find(({ attribute }) => attribute === "close") : undefined;
    return closed ? [...statements, ...this.closing(closed, end)] : statements;
  }

  private closing(name: Lua.Name, end: number): js.Statement[] {
    const { context } = this;
    const closer = js.id(context.chunk.names.fresh("$closer"));
    const site = context.site({ ...placeAt(name, "close"), operands: [name.name] });
    const start = js.declare("const", [
      [closer, js.at(name.start, context.helper("closing", site, tight(context, name)))],
    ]);
    return [
      start,
      closeAfter(context, closer, placeAt(name, "close", this.block.endLine), () => this.until(end)),
    ];
  }
}

export interface BlockOptions {
  /** Variables that the enclosing statement declares for the block. */
  variables?: Variable[];
  /** Runs once they are named, and gives the block's first statements. */
  opening?: () => js.Statement[];
  /** What the debug library shows in the hidden locals of a `for`. */
  loopState?: js.Expression[];
  /** Gives last statements that still see the block's locals. */
  ending?: () => js.Statement[];
}

/** The variables of a block that none of its statements declares. */
const isGiven = new Set<Variable["role"]>(["parameter", "counter", "iterated"]);

export function lowerBlock(context: Context, block: Lua.Block, options: BlockOptions = {}): js.Statement[] {
  const { names } = context.chunk;
  return names.inScope(() => {
    for (const variable of options.variables ?? []) names.declare(variable);
    const opening = withRun(context, block, options.opening?.() ?? []);
    const given = (context.chunk.facts.scopes.declarations.get(block) ?? []).filter(({ role }) =>
      isGiven.has(role),
    );
    opening.push(...declareReceivers(context, given));
    const lowering = new BlockLowering(context, block, options.ending);
    const code = traceBlock(context, block, opening, lowering.lower(), options.loopState);
    const locals = [...given.filter(({ role }) => role !== "parameter"), ...lowering.outermost];
    const statements = releaseLocals(context, locals, code);
    // Of a function's two bodies, the one that never ran would hide the coverage of the other.
    return block === context.scope.node.body ? statements : js.closedAt(block.closerStart, statements);
  });
}
