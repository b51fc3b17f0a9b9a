// What a chunk's calls ask of the debug library: of the chunk itself, and of the other chunks of its program.
// A function that is only tested for, as compatibility code does, asks nothing.

import type { Reflection } from "../../../runtime/calls/sites.ts";
import * as uses from "../../../runtime/uses.ts";
import type * as Lua from "../../syntax/ast.ts";
import type { Dialect } from "../../syntax/dialect.ts";
import { lastWordOf } from "../../syntax/spine.ts";
import { bindingsOf, contains } from "../../syntax/walk.ts";
import { checkerAround } from "../calls/checkers.ts";
import {
  type FunctionScope,
  functionAt,
  type Scopes,
  type Variable,
  variableOf,
} from "../scopes/scope-facts.ts";
import { Aliases, isFieldOfDebug } from "./aliases.ts";
import { searchesForEnvironment } from "./environment-search.ts";

const upvalueFunctions = ["getupvalue", "setupvalue", "upvalueid", "upvaluejoin"];
const frameFunctions = ["getlocal", "setlocal", "sethook"];
/** A chunk that has none of these words asks nothing, unless it is a module that calls `error`. */
export const reflectingWords = [
  ...upvalueFunctions,
  ...frameFunctions,
  "getinfo",
  "getfenv",
  "setfenv",
  "module",
  "dump",
];

const nearLevel = 4;
/** In bytes. A longer file is a whole program joined into one, and frames in case of a hook would slow all of it. */
const longestWithSpareFrames = 200_000;

/** Whether a call waits behind an `if`, as that of a profiler or a debugger does. */
export function isSwitched(call: Lua.Span, { statements }: Scopes): boolean {
  return statements.some((node) => node.type === "If" && contains(node, call));
}

function literalNumber(node: Lua.Expression | undefined): number | undefined {
  return node?.type === "Integer" || node?.type === "Float" ? Number(node.value) : undefined;
}

export class Demands {
  readonly own = new Set<Reflection>();
  /** What it asks of every chunk, with the first call that does. */
  readonly ofAll = new Map<Reflection, Lua.Span>();
  /** The calls that need the frame of whoever has called their function. */
  readonly ofCallers: Lua.Span[] = [];
  /** In a module: the calls that name a level which a site may not show. */
  readonly farLevels: [call: Lua.Call, level: number][] = [];
  readonly checkers = new Map<FunctionScope, Variable>();
  mayDump = false;
  /** Whether it has or calls a shim, and wants nothing else from `getupvalue`. Absent if it touches neither. */
  seeksEnvironment: boolean | undefined;
  /** Whether it hands a shim a function that may be of another chunk. */
  private callsShim = false;
  private readonly scopes: Scopes;
  private readonly dialect: Dialect;
  private readonly isModule: boolean;
  private readonly aliases: Aliases;
  /** Globals that a condition tests for. */
  private readonly tested = new Set<string>();
  /** The names under which the chunk defines functions. Such a `getlocal` is the program's own. */
  private readonly defined = new Set<string | undefined>();
  private readonly functionFields: Lua.Index[] = [];

  constructor(scopes: Scopes, dialect: Dialect, isModule: boolean) {
    this.scopes = scopes;
    this.dialect = dialect;
    this.isModule = isModule;
    this.aliases = new Aliases(scopes);
    for (const node of scopes.statements) this.observeStatement(node);
    for (const { left } of scopes.binaries) this.observeTest(left);
    for (const node of scopes.indexings) this.observeField(node);
    for (const call of scopes.calls) this.observeCall(call);
    for (const field of this.functionFields)
      if (this.describesOuterLevel(field.object)) this.needCallers(field);
    // The rest of a shim goes to the upvalue that its search has found.
    if (this.seeksEnvironment && this.ofAll.has("upvalues")) {
      if (dialect.hasEnvironmentVariable)
        this.askOfAll("environment", this.ofAll.get("upvalues") as Lua.Span);
      this.ofAll.delete("upvalues");
    }
    if (this.callsShim) this.seeksEnvironment ??= true;
  }

  /** A shim whose search for `_ENV` is not recognised may read any upvalue on its way. */
  needOfShim(): Reflection | undefined {
    if (this.seeksEnvironment) return "environment";
    const definesShim = (node: Lua.Statement) =>
      bindingsOf(node)[0].some((target) => /^[gs]etfenv$/.test(lastWordOf(target) ?? ""));
    return this.ofAll.has("upvalues") && this.scopes.statements.some(definesShim) ? "upvalues" : undefined;
  }

  private observeStatement(node: Lua.Statement): void {
    if (node.type === "If") for (const { condition } of node.clauses) this.observeTest(condition);
    const [[target], [value]] = bindingsOf(node);
    if (value?.type === "Function") this.defined.add(lastWordOf(target));
  }

  private observeTest(test: Lua.Expression): void {
    if (test.type === "Name" && !variableOf(this.scopes, test)) this.tested.add(test.name);
  }

  private observeField(node: Lua.Index): void {
    const key = node.key.type === "String" && node.key.value;
    if (key === "func") this.functionFields.push(node);
    if (key === "dump") this.mayDump ||= this.aliases.namesOf(node.object).includes("string");
  }

  private observeCall(call: Lua.Call): void {
    const names = this.aliases.namesOf(call.callee);
    for (const name of names) this.observeCallOf(name, call);
    // `pcall(debug.getlocal, 1, 1)`, or any function that is handed one with its arguments.
    const [first, , third] = call.arguments;
    const isHandedOver = third !== undefined && isFieldOfDebug(first);
    if (first === undefined || !(isHandedOver || names.some((name) => name.endsWith("pcall")))) return;
    const indirect = { ...call, callee: first, arguments: call.arguments.slice(1) };
    for (const name of this.aliases.namesOf(first)) this.observeCallOf(name, indirect);
  }

  private observeCallOf(name: string, call: Lua.Call): void {
    if (name === "error" || name === "getinfo") this.observeLevel(name, call);
    else if (name === "getfenv" || name === "setfenv") this.observeEnvironment(name, call);
    // In 5.2 it replaces its caller's first upvalue.
    else if (name === "module" && this.dialect.version === "5.2" && call.callee.type === "Name")
      this.own.add("environment");
    else if (upvalueFunctions.includes(name) && this.isOfDebug(name, call)) this.observeUpvalue(name, call);
    else if (frameFunctions.includes(name) && this.isOfDebug(name, call)) this.observeFrame(name, call);
  }

  private isOfDebug(name: string, { callee }: Lua.Call): boolean {
    const isField = (node: Lua.Expression) =>
      node.type === "Index" && this.aliases.namesOf(node.object).includes("debug");
    return !this.defined.has(name) || this.aliases.sourcesOf(callee).some(isField);
  }

  private observeUpvalue(name: string, call: Lua.Call): void {
    this.own.add("upvalues");
    const [subject] = call.arguments;
    const isOwn = this.aliases.sourcesOf(subject).some(({ type }) => type === "Function");
    if (!isOwn && !this.aliases.isLoaded(subject)) this.askOfAll("upvalues", call);
    if (name === "getupvalue" && this.seeksEnvironment !== false)
      this.seeksEnvironment = searchesForEnvironment(call, this.scopes);
  }

  private observeFrame(name: string, call: Lua.Call): void {
    if (name !== "sethook") {
      this.own.add("frames");
      if (literalNumber(call.arguments[0]) !== 1) this.needCallers(call);
    } else if (this.installsHook(call)) {
      const { start, end } = this.scopes.chunk.node;
      if (end - start > longestWithSpareFrames && isSwitched(call, this.scopes))
        this.askOfAll("frames", call);
      else this.needAllFrames(call);
    }
  }

  private observeEnvironment(name: string, call: Lua.Call): void {
    const [subject] = call.arguments;
    const level = literalNumber(subject);
    if (!this.dialect.hasEnvironmentVariable) {
      if ((level ?? 0) > 1 && name === "setfenv") this.needCallers(call);
      return;
    }
    // From 5.2 on these are made of the upvalue functions, in this file or in another.
    if (call.callee.type === "Name" && this.tested.has(call.callee.name)) return;
    if (level === 1) this.own.add(functionAt(this.scopes, call.start).parent ? "frames" : "upvalues");
    // The `_ENV` of what `load` gives can always be set.
    else if (level === undefined && !this.aliases.isLoaded(subject)) {
      this.own.add("upvalues");
      this.callsShim ||= !this.aliases.sourcesOf(subject).some(({ type }) => type === "Function");
    }
  }

  private observeLevel(name: string, call: Lua.Call): void {
    if (!uses.toolchain || !this.isModule) return;
    const [first, second] = call.arguments;
    if (name === "getinfo" && second?.type === "String" && second.value.includes("L")) {
      this.own.add("environment");
      this.askOfAll("environment", call);
    }
    if (name === "getinfo" && first) this.observeComputedLevel(call, first);
    const asked = literalNumber(name === "error" ? second : first);
    // The name of a level is at the site of the next. One that is asked for behind a switch is not worth records.
    const asksName = name === "getinfo" && (second?.type !== "String" || /[nt]/.test(second.value));
    const level = asked !== undefined && asksName && !isSwitched(call, this.scopes) ? asked + 1 : asked;
    if (
      level !== undefined &&
      level > (name === "error" ? 1 : 2) &&
      !(name === "error" && this.isInChecker(call))
    )
      this.farLevels.push([call, level]);
    // A library's far callers are in other files, so only a script pays for a level that it computes.
    const isScript = this.scopes.chunk.node.body.statements.at(-1)?.type !== "Return";
    if (name === "error" && second !== undefined && level === undefined && isScript) this.own.add("frames");
  }

  /** A level that counts up walks the whole stack. One that is merely added to is taken to stay near. */
  private observeComputedLevel(call: Lua.Call, level: Lua.Expression): void {
    const variable = variableOf(this.scopes, level);
    const isSum = this.aliases
      .sourcesOf(level)
      .some((node) => node.type === "Binary" && node.operator === "+");
    const isStepped = (node: Lua.Statement) =>
      /^(While|Repeat)$/.test(node.type) &&
      contains(node, call) &&
      variable?.writes.some((write) => contains(node, write));
    if (variable?.role === "counter" || (isSum && this.scopes.statements.some(isStepped)))
      this.needAllFrames(call);
    else if (isSum) this.farLevels.push([call, nearLevel]);
  }

  private needAllFrames(call: Lua.Call): void {
    this.own.add("frames");
    this.askOfAll("frames", call);
  }

  private askOfAll(reflection: Reflection, place: Lua.Span): void {
    if (!this.ofAll.has(reflection)) this.ofAll.set(reflection, place);
  }

  private needCallers(place: Lua.Span): void {
    this.own.add("frames");
    this.ofCallers.push(place);
  }

  /** Whether it is what `getinfo` says of a level other than the first, whose function comes with the call. */
  private describesOuterLevel(expression: Lua.Expression): boolean {
    return this.aliases
      .sourcesOf(expression)
      .some(
        (node) =>
          node.type === "Call" &&
          this.aliases.namesOf(node.callee).includes("getinfo") &&
          literalNumber(node.arguments[0]) !== 1,
      );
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
    const saves = this.scopes.calls.some(({ callee }) => this.aliases.namesOf(callee).includes("gethook"));
    return values.length > 1 && !(saves && values.every(({ type }) => type === "Index"));
  }
}
