// Where real Lua has code, which is where a line hook fires, and which locals are in scope there.

import type { Outline } from "../../../runtime/calls/sites.ts";
import type * as Lua from "../../syntax/ast.ts";
import { type Dialect, hiddenLoopLocals } from "../../syntax/dialect.ts";
import { walk } from "../../syntax/walk.ts";
import type { FunctionScope, Scopes, Variable } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";
import { type Arrival, ExpressionLines, isComparison } from "./expression-lines.ts";

/** Each step is a method of the runtime's `Activation`. */
export interface Mark {
  step: "line" | "loop" | "jumpBack" | "tested";
  line: number;
  /** How many locals are in scope. */
  count: number;
}

interface BlockTrace {
  /** The slots and names of the locals that hold a loop's state. */
  hidden: [slot: number, name: string][];
  /** In a loop that tests at its foot: whether even the first pass comes from there. */
  isFromFoot?: boolean;
  /** In a function's body: how many locals it starts with. */
  startCount?: number;
  end?: Mark;
}

function hiddenNames({ type }: Lua.NumericFor | Lua.GenericFor, dialect: Dialect): string[] {
  if (dialect.hasClose) return new Array(hiddenLoopLocals(type, dialect)).fill("(for state)");
  const names = type === "NumericFor" ? ["index", "limit", "step"] : ["generator", "state", "control"];
  return names.map((name) => `(for ${name})`);
}

function isAlwaysTrue(node: Lua.Expression): boolean {
  return node.type === "Boolean" ? node.value : /^(Integer|Float|String)$/.test(node.type);
}

/** A comparison is a test by itself. */
function compares(node: Lua.Expression): boolean {
  if (node.type !== "Binary") return false;
  return node.operator === "and" || node.operator === "or" ? compares(node.right) : isComparison(node);
}

export class Trace {
  /** What comes before a statement or an expression. */
  readonly marks = new Map<Lua.Node, Mark[]>();
  /** What comes after an expression. */
  readonly results = new Map<Lua.Expression, Mark[]>();
  readonly conditions = new Map<Lua.Expression, { before: Mark; after?: Mark }>();
  readonly blocks = new Map<Lua.Block, BlockTrace>();
  readonly slots = new Map<Variable, number>();
  private readonly lines = new Map<FunctionScope, Set<number>>();
  private readonly unique = new Set<Lua.Node>();
  private readonly scopes: Scopes;
  private readonly dialect: Dialect;
  private readonly expressionLines: ExpressionLines;
  private scope: FunctionScope;
  private count = 0;
  /** Whether what is being visited can run more than once in a run of the chunk. */
  private repeats = false;

  constructor(scopes: Scopes, dialect: Dialect) {
    this.scopes = scopes;
    this.dialect = dialect;
    this.scope = scopes.chunk;
    this.expressionLines = new ExpressionLines(scopes, dialect, () => this.scope);
    for (const scope of new Set([scopes.chunk, ...scopes.functions.values()])) {
      const { node, parameters, argVariable } = scope;
      this.scope = scope;
      this.lines.set(scope, new Set());
      this.count = 0;
      this.repeats = scope.parent !== undefined || scopes.targets.size > 0;
      for (const variable of [...parameters, argVariable]) this.declare(variable);
      const isNameless = node.type === "Function" && node.isVararg && dialect.hasNamedVarargs && !argVariable;
      const hidden: BlockTrace["hidden"] = isNameless ? [[this.count++, "(vararg table)"]] : [];
      this.block(node.body, { hidden, startCount: this.count }, () => this.mark(node.endLine));
    }
  }

  outline(scope: FunctionScope): Outline {
    return {
      upvalues: scope.upvalues.map(({ name }) => name),
      parameters: scope.parameters.map(({ name }) => name),
      lines: [...(this.lines.get(scope) as Set<number>)],
      isUnique: this.unique.has(scope.node),
    };
  }

  private mark(line: number, step: Mark["step"] = "line"): Mark {
    if (step !== "jumpBack") this.lines.get(this.scope)?.add(line);
    return { step, line, count: this.count };
  }

  private declare(variable: Variable | undefined): void {
    if (variable && !variable.folded) this.slots.set(variable, this.count++);
  }

  private block(block: Lua.Block, trace?: BlockTrace, end?: () => Mark | undefined): void {
    const { count } = this;
    for (const statement of block.statements) this.statement(statement);
    if (trace) this.blocks.set(block, { ...trace, end: end?.() });
    this.count = count;
  }

  private loop(block: Lua.Block, trace: BlockTrace, end: () => Mark | undefined): void {
    const { repeats } = this;
    this.repeats = true;
    this.block(block, trace, end);
    this.repeats = repeats;
  }

  private findUnique(expressions: (Lua.Expression | undefined)[]): void {
    for (const expression of this.repeats ? [] : expressions) {
      if (expression === undefined) continue;
      walk(expression, (node) => {
        if (node.type === "Function") this.unique.add(node);
        return node.type !== "Function";
      });
    }
  }

  /** Marks all but the first, whose line it gives. */
  private arrive([first, ...others]: Arrival[]): number | undefined {
    for (const { node, line, isBefore } of others) {
      const marks = isBefore ? this.marks : this.results;
      const earlier = marks.get(node) ?? [];
      if (earlier.at(-1)?.line !== line)
        marks.set(node, [...earlier, this.mark(line, isBefore ? "line" : "tested")]);
    }
    return first?.line;
  }

  private condition(node: Lua.Expression, step?: Mark["step"], thenLine?: number): void {
    if (isAlwaysTrue(node)) return;
    const lastLine = this.expressionLines.lastLine(node);
    const testLine = thenLine ?? lastLine;
    const arrivals = lastLine > node.line ? this.expressionLines.ofCondition(node, testLine) : [];
    const after = testLine > node.line && arrivals.length === 0 ? this.mark(testLine, "tested") : undefined;
    this.conditions.set(node, { before: this.mark(this.arrive(arrivals) ?? node.line, step), after });
  }

  /** A closure is made at the `end` of its definition. */
  private simple(node: Lua.Statement, expressions: (Lua.Expression | undefined)[]): void {
    const isLong = this.expressionLines.lastLine(node) > node.line;
    const firstLine = isLong ? this.arrive(this.expressionLines.ofStatement(node)) : undefined;
    const isDefinition = node.type === "FunctionStatement" || node.type === "LocalFunction";
    const lines = firstLine === undefined && isDefinition ? [] : [firstLine ?? node.line];
    if (isDefinition) lines.push(node.value.endLine);
    if (node.type === "FunctionStatement") lines.push(node.line);
    this.marks.set(
      node,
      lines.map((line) => this.mark(line)),
    );
    this.findUnique(expressions);
  }

  private local(node: Lua.Local): void {
    const variables = node.names.map((name) => variableOf(this.scopes, name));
    // 5.1 knows that the registers of a function that has just started hold nil.
    const startsNil = this.dialect.version === "5.1" && this.lines.get(this.scope)?.size === 0;
    const hasCode = node.values.length > 0 ? !variables[0]?.folded : !startsNil;
    if (hasCode) this.simple(node, node.values);
    for (const variable of variables) this.declare(variable);
  }

  private forLoop(node: Lua.NumericFor | Lua.GenericFor): void {
    const { count, dialect } = this;
    const isNumeric = node.type === "NumericFor";
    this.simple(node, isNumeric ? [node.from, node.to, node.step] : [...node.values, undefined]);
    const hidden = hiddenNames(node, dialect).map((name): [number, string] => [this.count++, name]);
    const foot = this.mark(node.line, "loop");
    for (const name of isNumeric ? [node.name] : node.names) this.declare(variableOf(this.scopes, name));
    this.loop(node.body, { hidden, isFromFoot: !(isNumeric && dialect.hasClose) }, () => foot);
    this.count = count;
  }

  private statement(node: Lua.Statement): void {
    switch (node.type) {
      case "Local":
        this.local(node);
        break;
      case "LocalFunction":
        this.simple(node, [node.value]);
        this.declare(variableOf(this.scopes, node.name));
        break;
      case "FunctionStatement":
        this.simple(node, [node.value]);
        break;
      case "Assignment":
        this.simple(node, [...node.targets, ...node.values]);
        break;
      case "CallStatement":
        this.simple(node, [node.call]);
        break;
      case "Return":
        this.simple(node, node.values);
        break;
      case "Break":
      case "Goto":
        this.simple(node, []);
        if (node.type === "Goto" && (this.scopes.targets.get(node) as Lua.Label).start < node.start)
          this.marks.get(node)?.push(this.mark(node.line, "jumpBack"));
        break;
      case "Do":
        this.block(node.body);
        break;
      case "If":
        for (const { condition, body, thenLine } of node.clauses) {
          this.condition(
            condition,
            "line",
            this.dialect.hasOldGrammar || this.dialect.edition >= 5.5 || compares(condition)
              ? undefined
              : thenLine,
          );
          this.block(body);
        }
        if (node.otherwise) this.block(node.otherwise);
        break;
      case "While":
        this.condition(node.condition);
        this.loop(node.body, { hidden: [] }, () => this.mark(node.line, "jumpBack"));
        break;
      case "Repeat":
        this.loop(
          node.body,
          { hidden: [], isFromFoot: false },
          () => void this.condition(node.condition, "loop"),
        );
        break;
      case "NumericFor":
      case "GenericFor":
        this.forLoop(node);
        break;
    }
  }
}
