// Decides how much of a chunk the debug library must be able to reach, from the calls that the chunk makes.
// A function that is only tested for, as compatibility code does, switches nothing on.

import { type Reflection, reflections } from "../../../runtime/calls/sites.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
import { withoutParentheses } from "../../syntax/spine.ts";
import { checkerAround } from "../calls/checkers.ts";
import type { FunctionScope, Scopes, Variable } from "../scopes/scope-facts.ts";
import { functionAt, variableOf } from "../scopes/scope-facts.ts";
import { Trace } from "./trace.ts";

export interface ReflectionOptions {
  /** The least that it must offer. */
  reflection?: Reflection;
  /** A module cannot read the engine's stack, so it has to keep the frames that it asks about. */
  isModule?: boolean;
  /** Whether the code is for a debugger, which shows any variable and may change it. */
  debug?: boolean;
}

export interface ReflectionFacts {
  strength: Reflection | undefined;
  /** Whether any variable may live in a cell. */
  usesCells: boolean;
  /** Whether a variable lives in a cell. */
  isCell(variable: Variable): boolean;
  /** Only in a chunk that keeps its frames. */
  trace: Trace | undefined;
  mayDump: boolean;
  /** The functions that take one more site: see checkers.ts. */
  checkers: ReadonlySet<FunctionScope>;
}

/** Most chunks need no closer look. */
const watched = /debug|fenv|dump|\bmodule\s*[("']/;
const upvalueFunctions = new Set(["getupvalue", "setupvalue", "upvalueid", "upvaluejoin"]);
/** How far an alias is followed. */
const longestAliasChain = 8;

function literalNumber(node: Lua.Expression | undefined): number | undefined {
  return node?.type === "Integer" || node?.type === "Float" ? Number(node.value) : undefined;
}

class Demands {
  readonly found = new Set<Reflection | undefined>();
  readonly checkers = new Map<FunctionScope, Variable>();
  mayDump = false;
  private readonly scopes: Scopes;
  private readonly dialect: Dialect;
  private readonly isModule: boolean;
  /** Without the word, a `getlocal` is the program's own. */
  private readonly namesDebug: boolean;
  /** Globals that a condition tests for. */
  private readonly tested = new Set<string>();
  private readonly assigned = new Map<Variable, Lua.Expression>();
  private readonly functionFields: Lua.Index[] = [];

  constructor(chunk: Lua.Chunk, scopes: Scopes, dialect: Dialect, isModule: boolean) {
    this.scopes = scopes;
    this.dialect = dialect;
    this.isModule = isModule;
    this.namesDebug = chunk.source.includes("debug");
    for (const node of scopes.statements) this.observeStatement(node);
    for (const { left } of scopes.binaries) this.observeTest(left);
    for (const node of scopes.indexings) this.observeField(node);
    for (const call of scopes.calls) this.observeCall(call);
    if (this.functionFields.some(({ object }) => this.describesOuterLevel(object))) this.found.add("frames");
  }

  private observeStatement(node: Lua.Statement): void {
    if (node.type === "If") for (const { condition } of node.clauses) this.observeTest(condition);
    if (node.type !== "Assignment") return;
    node.targets.forEach((target, index) => {
      const variable = variableOf(this.scopes, target);
      if (variable && node.values[index]) this.assigned.set(variable, node.values[index]);
    });
  }

  private observeTest(test: Lua.Expression): void {
    if (test.type === "Name" && !variableOf(this.scopes, test)) this.tested.add(test.name);
  }

  private observeField(node: Lua.Index): void {
    const key = node.key.type === "String" && node.key.value;
    if (key === "func") this.functionFields.push(node);
    if (key === "dump") this.mayDump ||= this.namesOf(node.object).includes("string");
  }

  private observeCall(call: Lua.Call): void {
    const names = this.namesOf(call.callee);
    for (const name of names) this.found.add(this.demandOf(name, call));
    // `pcall(debug.getlocal, 1, 1)`
    const [first] = call.arguments;
    if (first?.type !== "Index" || !names.some((name) => name.endsWith("pcall"))) return;
    const indirect = { ...call, callee: first, arguments: call.arguments.slice(1) };
    for (const name of this.namesOf(first)) this.found.add(this.demandOf(name, indirect));
  }

  /** The expression, and those whose value it may have: through `and`, `or` and locals. */
  private sourcesOf(expression: Lua.Expression | undefined, sources: Lua.Expression[] = [], depth = 0) {
    if (expression === undefined || depth > longestAliasChain) return sources;
    const node = withoutParentheses(expression);
    const variable = variableOf(this.scopes, node);
    sources.push(node);
    if (variable) {
      this.sourcesOf(variable.initializer, sources, depth + 1);
      if (variable.writes.length > 0) this.sourcesOf(this.assigned.get(variable), sources, depth + 1);
    } else if (node.type === "Binary" && (node.operator === "and" || node.operator === "or")) {
      if (node.operator === "or") this.sourcesOf(node.left, sources, depth + 1);
      this.sourcesOf(node.right, sources, depth + 1);
    }
    return sources;
  }

  private namesOf(expression: Lua.Expression): string[] {
    const names: string[] = [];
    for (const node of this.sourcesOf(expression)) {
      if (node.type === "Index" && node.key.type === "String") names.push(node.key.value);
      else if (node.type === "Name" && variableOf(this.scopes, node)?.initializer?.type !== "Function")
        names.push(node.name);
    }
    return names;
  }

  /** Whether it is what `getinfo` says of a level other than the first, whose function comes with the call. */
  private describesOuterLevel(expression: Lua.Expression): boolean {
    return this.sourcesOf(expression).some(
      (node) =>
        node.type === "Call" &&
        this.namesOf(node.callee).includes("getinfo") &&
        literalNumber(node.arguments[0]) !== 1,
    );
  }

  private demandOf(name: string, call: Lua.Call): Reflection | undefined {
    const [first, second] = call.arguments;
    const level = literalNumber(first);
    if (!this.namesDebug && /local|hook|upvalue/.test(name)) return undefined;
    if (upvalueFunctions.has(name)) return "upvalues";
    switch (name) {
      case "getlocal":
      case "setlocal":
        return "frames";
      case "sethook":
        return this.installsHook(call) ? "frames" : undefined;
      case "error":
        return this.isModule && this.mayBeFar(second) && !this.isInChecker(call) ? "frames" : undefined;
      case "getinfo":
        return this.isModule && (level ?? 0) > 2 ? "frames" : undefined;
      case "module":
        // In 5.2 it replaces its caller's first upvalue.
        return this.dialect.version === "5.2" && call.callee.type === "Name" ? "environment" : undefined;
      case "getfenv":
      case "setfenv":
        if (!this.dialect.hasEnvironmentVariable)
          return (level ?? 0) > 1 && name === "setfenv" ? "frames" : undefined;
        // From 5.2 on these are made of the upvalue functions, in this file or in another.
        if (call.callee.type === "Name" && this.tested.has(call.callee.name)) return undefined;
        // An outer level is as a rule in another file, which has to see to itself.
        if ((level ?? 1) !== 1) return undefined;
        if (level === 1) return functionAt(this.scopes, call.start).parent ? "frames" : "upvalues";
        return this.isLoaded(first) ? undefined : "upvalues";
      default:
        return undefined;
    }
  }

  /** Whether it is what `load` gave, perhaps through `assert`. Such a function's `_ENV` can always be set. */
  private isLoaded(expression: Lua.Expression | undefined): boolean {
    return this.sourcesOf(expression).some((node) => {
      if (node.type !== "Call") return false;
      const names = this.namesOf(node.callee);
      return names.includes("assert")
        ? this.isLoaded(node.arguments[0])
        : names.some((name) => name.startsWith("load"));
    });
  }

  /** A library's far callers are in other files, so only a script pays for a level that it computes. */
  private mayBeFar(level: Lua.Expression | undefined): boolean {
    const isScript = this.scopes.chunk.node.body.statements.at(-1)?.type !== "Return";
    return level !== undefined && (literalNumber(level) ?? (isScript ? Infinity : 0)) > 2;
  }

  private isInChecker(call: Lua.Call): boolean {
    // `getinfo` could hand the function to a caller that the source does not show.
    if (literalNumber(call.arguments[1]) !== 3 || this.functionFields.length > 0) return false;
    const scope = functionAt(this.scopes, call.start);
    const variable = checkerAround(call, scope, this.scopes);
    if (variable) this.checkers.set(scope, variable);
    return variable !== undefined;
  }

  /** Neither `sethook()` does, nor the call that puts back what `gethook` gave. */
  private installsHook({ arguments: values }: Lua.Call): boolean {
    const saves = this.scopes.calls.some(({ callee }) => this.namesOf(callee).includes("gethook"));
    return values.length > 1 && !(saves && values.every(({ type }) => type === "Index"));
  }
}

export function analyseReflection(
  chunk: Lua.Chunk,
  scopes: Scopes,
  dialect: Dialect,
  { reflection, isModule = false, debug = false }: ReflectionOptions,
  alreadyInCells: Set<Variable>,
): ReflectionFacts {
  const demands =
    isModule || watched.test(chunk.source) ? new Demands(chunk, scopes, dialect, isModule) : undefined;
  // Otherwise the debug library would go on showing the environment that the chunk was loaded with.
  const own = !isModule && scopes.environment.writes.length > 0 ? "environment" : undefined;
  const wanted = reflections.findLast((one) => one === reflection || one === own || demands?.found.has(one));
  const checkers = [...(demands?.checkers ?? [])];
  const needsFrames = checkers.some(([, variable]) => wanted || debug || alreadyInCells.has(variable));
  const strength = needsFrames ? "frames" : wanted;
  const hasOtherCells = alreadyInCells.size > 0;
  const isCell = (variable: Variable) => {
    if (hasOtherCells && alreadyInCells.has(variable)) return true;
    if (strength === undefined || variable.folded) return false;
    if (variable === scopes.environment) return dialect.hasEnvironmentVariable;
    return strength === "frames" || (strength === "upvalues" && variable.captured);
  };
  const trace = strength === "frames" ? new Trace(scopes, dialect) : undefined;
  const usesCells = hasOtherCells || strength !== undefined;
  return {
    strength,
    usesCells,
    isCell,
    trace,
    mayDump: demands?.mayDump ?? false,
    checkers: new Set(needsFrames ? [] : checkers.map(([scope]) => scope)),
  };
}
