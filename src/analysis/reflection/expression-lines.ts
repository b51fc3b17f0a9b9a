// The lines that real Lua passes through within a statement that has several. It gives most instructions the line
// of the last token that it has read, and an operator or a call the line where that began.

import type * as Lua from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
import { LineIndex } from "../../syntax/source.ts";
import { leftSpine, withoutParentheses } from "../../syntax/spine.ts";
import type { FunctionScope, Scopes } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";

/** Control comes to a line just before an expression is evaluated, or just after. */
export interface Arrival {
  line: number;
  node: Lua.Expression;
  isBefore?: boolean;
}

function isConstant(node: Lua.Expression): boolean {
  if (node.type === "Unary") return node.operator === "-" && /^(Integer|Float)$/.test(node.operand.type);
  return /^(Nil|Boolean|Integer|Float|String)$/.test(node.type);
}

export function isComparison({ operator }: Lua.Binary): boolean {
  return /^([<>]=?|[=~]=)$/.test(operator);
}

/** Each method adds the arrivals of some code, in the order in which it runs. */
export class ExpressionLines {
  private arrivals: Arrival[] = [];
  private readonly scopes: Scopes;
  private readonly dialect: Dialect;
  private readonly index: LineIndex;
  private readonly scope: () => FunctionScope;

  /** `scope` gives the function that is being asked about. */
  constructor(scopes: Scopes, dialect: Dialect, scope: () => FunctionScope) {
    this.scopes = scopes;
    this.dialect = dialect;
    this.scope = scope;
    this.index = new LineIndex((scopes.chunk.node as Lua.Chunk).source);
  }

  lastLine({ end }: Lua.Span): number {
    return this.index.position(end - 1).line;
  }

  ofStatement(node: Lua.Statement): Arrival[] {
    if (node.type === "CallStatement") this.value(node.call, node.line);
    if (node.type === "FunctionStatement") this.compute(node.target);
    if (node.type !== "Assignment" && node.type !== "Local" && node.type !== "Return") return this.take();
    const targets = node.type === "Assignment" ? node.targets : [];
    for (const target of targets) if (target.type === "Index") this.compute(target);
    this.list(node.values, this.lastLine(node));
    const last = node.values.at(-1);
    const isInPlace =
      node.type !== "Return" && targets.length < 2 && targets.every((one) => this.isLocal(one));
    if (last && !isInPlace) this.arrive(last, this.lastLine(node));
    return this.take();
  }

  ofCondition(node: Lua.Expression, testLine: number): Arrival[] {
    this.compute(node);
    this.test(node, testLine);
    return this.take();
  }

  private take(): Arrival[] {
    return this.arrivals.splice(0);
  }

  private arrive(node: Lua.Expression, line: number, isBefore = false): void {
    this.arrivals.push({ line, node, isBefore });
  }

  private isLocal(node: Lua.Expression): boolean {
    return variableOf(this.scopes, node)?.owner === this.scope();
  }

  /** `line` is how far Lua has read when it puts the value in a register. */
  private value(node: Lua.Expression, line: number): void {
    this.compute(node);
    this.load(node, line);
  }

  private list(values: Lua.Expression[], lastLine: number): void {
    for (const value of values) this.value(value, value === values.at(-1) ? lastLine : this.lastLine(value));
  }

  /** Lua puts off the last instruction of a name, a field or a constant until it knows where the value goes. */
  private load(node: Lua.Expression, line: number): void {
    const inner = withoutParentheses(node);
    if (isConstant(inner) || this.isLocal(inner)) this.arrive(node, line);
    else if (node.type === "Name" || node.type === "Index") this.arrive(node, line);
    else if (inner.type === "Binary" && isComparison(inner)) this.arrive(node, line);
    else if (node.type === "Binary" && /^(and|or)$/.test(node.operator)) this.load(node.right, line);
  }

  /** An instruction can name a local or a constant directly. */
  private loadOperand(node: Lua.Expression, line: number): void {
    const inner = withoutParentheses(node);
    if (!isConstant(inner) && !this.isLocal(inner)) this.load(node, line);
  }

  private test(node: Lua.Expression, line: number): void {
    const inner = withoutParentheses(node);
    if (inner.type === "Binary" && /^(and|or)$/.test(inner.operator)) this.test(inner.right, line);
    else if (inner.type !== "Binary" || !isComparison(inner)) this.arrive(inner, line);
  }

  private compute(root: Lua.Expression): void {
    for (const node of leftSpine(root)) if (!isConstant(node)) this.afterLeftOperand(node);
  }

  private afterLeftOperand(node: Lua.Expression): void {
    const lastLine = this.lastLine(node);
    switch (node.type) {
      case "Function":
      case "Vararg":
        this.arrive(node, lastLine);
        break;
      case "Parenthesized":
        if (/^(Name|Index)$/.test(node.expression.type)) this.loadOperand(node.expression, lastLine);
        break;
      case "Index":
        this.loadOperand(node.object, this.lastLine(node.object));
        this.compute(node.key);
        this.loadOperand(node.key, this.lastLine(node.key));
        break;
      case "Unary":
        if (node.operator === "not" && /^(Name|Index)$/.test(node.operand.type))
          this.arrive(node.operand, lastLine);
        if (node.operator === "not") break;
        this.loadOperand(node.operand, lastLine);
        this.arrive(node, this.dialect.hasOldGrammar ? lastLine : node.line);
        break;
      case "Binary":
        this.binary(node, lastLine);
        break;
      case "Table":
        this.table(node, lastLine);
        break;
      case "Call":
      case "MethodCall":
        this.call(node, lastLine);
        break;
    }
  }

  private binary(node: Lua.Binary, lastLine: number): void {
    const { left, right, operator, operatorSpan } = node;
    if (operator === "and" || operator === "or") {
      this.test(left, operatorSpan.line);
      this.compute(right);
      return;
    }
    if (operator === "..") this.load(left, operatorSpan.line);
    else this.loadOperand(left, operatorSpan.line);
    this.compute(right);
    // A chain of concatenations is one instruction, at the last of them.
    if (operator === ".." && right.type === "Binary" && right.operator === "..") return;
    if (operator === "..") this.load(right, lastLine);
    else this.loadOperand(right, lastLine);
    this.arrive(node, this.dialect.hasOldGrammar || isComparison(node) ? lastLine : operatorSpan.line);
  }

  private table(node: Lua.TableConstructor, lastLine: number): void {
    this.arrive(node, node.line, true);
    for (const field of node.fields) {
      const { key, value } = field;
      if (key) this.compute(key);
      this.value(value, key || field !== node.fields.at(-1) ? this.lastLine(value) : lastLine);
      if (key) this.arrive(value, this.lastLine(value));
    }
    if (node.fields.some(({ key }) => key === undefined)) this.arrive(node, lastLine);
  }

  private call(node: Lua.Call | Lua.MethodCall, lastLine: number): void {
    const head = node.type === "Call" ? node.callee : node.object;
    if (node.type === "Call") this.load(head, this.lastLine(head));
    else this.arrive(head, node.method.line);
    this.list(node.arguments, lastLine);
    this.arrive(node.arguments.at(-1) ?? head, node.callLine);
  }
}
