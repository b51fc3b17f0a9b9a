// What is known of each function, and which calls certainly reach which function.

import type * as Lua from "../../syntax/ast.ts";
import { isCallOf, isMultiple } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";
import type { FunctionScope, Scopes, Variable } from "../scopes/scope-facts.ts";
import { variableOf } from "../scopes/scope-facts.ts";

interface FunctionFacts {
  /** Every way out returns exactly one value. */
  returnsOne: boolean;
  /** It may end in a tail call. */
  makesTailCalls: boolean;
  /** Its calls of something named `error` that are statements, or all that it returns. */
  errorCalls: Lua.Expression[];
  /** It makes a table, a closure or a string itself, or calls itself. */
  mayFillMemory: boolean;
  /** How many levels of functions lie inside it. */
  height: number;
  /** It divides, or has a float literal, so its arithmetic is probably on floats. This affects speed alone. */
  mentionsFloats: boolean;
}

/** Whether control cannot run off the end of a block. */
export function endsInJump({ statements }: Lua.Block): boolean {
  const last = statements.at(-1);
  if (last?.type === "Return" || last?.type === "Goto") return true;
  if (last?.type === "Do") return endsInJump(last.body);
  if (last?.type !== "If" || last.otherwise === undefined) return false;
  return endsInJump(last.otherwise) && last.clauses.every((clause) => endsInJump(clause.body));
}

export class Functions {
  private readonly scopes: Scopes;
  private readonly isOpen: (variable: Variable) => boolean;
  private readonly facts = new Map<FunctionScope, FunctionFacts>();

  constructor(scopes: Scopes, isOpen: (variable: Variable) => boolean) {
    this.scopes = scopes;
    this.isOpen = isOpen;
    this.analyse(scopes.chunk);
  }

  of(scope: FunctionScope): FunctionFacts {
    return this.facts.get(scope) as FunctionFacts;
  }

  /** The function that a call reaches, if it names a local that never holds anything else. */
  calleeOf(node: Lua.Expression): FunctionScope | undefined {
    return node.type === "Call" ? this.heldBy(node.callee) : undefined;
  }

  heldBy(node: Lua.Expression): FunctionScope | undefined {
    const variable = variableOf(this.scopes, node);
    if (variable === undefined) return undefined;
    const { initializer, writes } = variable;
    if (initializer?.type !== "Function" || writes.length > 0 || this.isOpen(variable)) return undefined;
    return this.scopes.functions.get(initializer);
  }

  /** Whether an expression at the end of a list gives exactly one value. */
  givesOne(node: Lua.Expression): boolean {
    const callee = this.calleeOf(node);
    return callee ? this.facts.get(callee)?.returnsOne === true : !isMultiple(node);
  }

  private analyse(scope: FunctionScope): FunctionFacts {
    const facts = {
      returnsOne: endsInJump(scope.node.body),
      makesTailCalls: false,
      errorCalls: [] as Lua.Expression[],
      mayFillMemory: false,
      height: 0,
      mentionsFloats: false,
    };
    for (const child of scope.children) facts.height = Math.max(facts.height, this.analyse(child).height + 1);
    walk(scope.node.body, (node) => this.observe(node, scope, facts));
    this.facts.set(scope, facts);
    return facts;
  }

  /** Gives whether the node's children belong to the same function. */
  private observe(node: Lua.Node, scope: FunctionScope, facts: FunctionFacts): boolean {
    switch (node.type) {
      case "Float":
        facts.mentionsFloats = true;
        break;
      case "Binary":
        if (node.operator === "/") facts.mentionsFloats = true;
        if (node.operator === "..") facts.mayFillMemory = true;
        break;
      case "Call":
        facts.mayFillMemory ||= this.calleeOf(node) === scope;
        break;
      case "Table":
        facts.mayFillMemory = true;
        break;
      case "Function":
        facts.mayFillMemory = true;
        return false;
      case "CallStatement":
        if (isCallOf(node.call, "error")) facts.errorCalls.push(node.call);
        break;
      case "Return":
        this.observeReturn(node, scope, facts);
    }
    return true;
  }

  private observeReturn({ values }: Lua.Return, scope: FunctionScope, facts: FunctionFacts): void {
    const value = values.length === 1 ? values[0] : undefined;
    if (value === undefined || (this.calleeOf(value) !== scope && !this.givesOne(value)))
      facts.returnsOne = false;
    if (value && isCallOf(value, "error")) facts.errorCalls.push(value);
    if (value?.type === "Call" || value?.type === "MethodCall") facts.makesTailCalls = true;
  }
}
