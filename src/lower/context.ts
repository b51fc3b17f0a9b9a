// The state of lowering one function. Constructs reach each other through it.

import { yieldableBit } from "../../runtime/calls/sites.ts";
import * as uses from "../../runtime/uses.ts";
import { standardResults } from "../analysis/calls/standard-results.ts";
import type { Body } from "../analysis/calls/yields.ts";
import { Temperature } from "../analysis/kinds/heat.ts";
import type { Kind } from "../analysis/kinds/kind.ts";
import type { FunctionScope, Variable } from "../analysis/scopes/scope-facts.ts";
import type * as Lua from "../syntax/ast.ts";
import type { ChunkContext, Helper } from "./chunk-context.ts";
import { waitFor } from "./instrumentation/internals.ts";
import * as js from "./javascript/builders.ts";

/**
 * - `plain`: the body never yields.
 * - `twin`: it is a generator that runs only where it may yield.
 * - `resumable`: the same, but it is an ordinary function that saves its own locals.
 * - `generator`: it is the function's only body, and may yield if its caller can.
 */
type Mode = Body;

interface Visitors {
  expression(context: Context, node: Lua.Expression): js.Expression;
  statement(context: Context, node: Lua.Statement): js.Statement[];
}

/** Where an operation is, and what its error would call each operand. */
export interface Place {
  offset: number;
  line: number;
  operation: string;
  operands: string[];
}

export interface Loop {
  /** Set when a `break` needs it, because the loop of a backward `goto` lies between. */
  label?: string;
  isHidden: boolean;
}

const siteParameter = js.id("$");

/** The site from which the function was called. */
export const callerSite = () => siteParameter;
/** In an argument checker, the site from which its caller was called. */
export const furtherSite = () => js.id("$further");
/** In a function that keeps its frame for the debug library. */
export const frame = () => js.id("$frame");
export const varargs = () => js.id("$varargs");

export class Context {
  readonly chunk: ChunkContext;
  readonly scope: FunctionScope;
  readonly mode: Mode;
  /** The name by which the function refers to itself. */
  readonly selfName: string;
  private readonly visitors: Visitors;

  /** Of the statement that is being lowered. */
  heat: number = Temperature.cold;
  /** Whether a tail call to the function itself has become a jump to its start. */
  restarts = false;
  /** How many variables are waiting to be closed. A `return` under one is no tail call. */
  closers = 0;
  loop: Loop | undefined;
  readonly jumps = new Map<Lua.Goto, js.Statement[]>();
  /** Where a resumable body may stop, with each site's offset: see javascript/resumable.ts. */
  readonly pauses = new Map<js.Expression, number>();
  /** The temporary of the innermost long chain: see analysis/scopes/chains.ts. */
  chain: js.Identifier | undefined;
  /** Temporaries are taken and released like a stack. */
  temporariesInUse = 0;
  temporariesNeeded = 0;

  constructor(chunk: ChunkContext, scope: FunctionScope, mode: Mode, selfName: string, visitors: Visitors) {
    this.chunk = chunk;
    this.scope = scope;
    this.mode = mode;
    this.selfName = selfName;
    this.visitors = visitors;
  }

  /** A context for another function. */
  enter(scope: FunctionScope, mode: Mode, selfName: string): Context {
    return new Context(this.chunk, scope, mode, selfName, this.visitors);
  }

  get dialect() {
    return this.chunk.facts.dialect;
  }

  /** Cold code is kept short: it calls helpers where other code has inline fast paths. */
  get isHot(): boolean {
    return this.heat > Temperature.cold;
  }

  /** Only the hottest code gets every fast path. */
  get isHottest(): boolean {
    return this.heat >= Temperature.hot;
  }

  kind(node: Lua.Expression): Kind {
    return this.chunk.facts.flow.of(node);
  }

  /** One value, in loose form if its kind says so. `tight` in operands.ts gives the ordinary form. */
  expression(node: Lua.Expression): js.Expression {
    const { chains, memory, protectedCalls } = this.chunk.facts;
    if (chains.isEvaluated(node)) return this.chain as js.Identifier;
    const { temporariesInUse } = this;
    const code = this.visitors.expression(this, node);
    this.temporariesInUse = temporariesInUse;
    if (protectedCalls.offers.size > 0 && protectedCalls.offers.has(node)) return this.helper("offer", code);
    return memory.weakenedLate.size > 0 && memory.weakenedLate.has(node)
      ? this.helper("mayWeaken", code)
      : code;
  }

  statement(node: Lua.Statement): js.Statement[] {
    const outerHeat = this.heat;
    this.heat = this.chunk.facts.heat.of(node);
    const statements = this.releasing(() => this.visitors.statement(this, node));
    this.heat = outerHeat;
    for (const statement of statements) js.at(node.start, statement);
    return statements;
  }

  /** Whether an expression at the end of a list gives exactly one value. */
  givesOne(node: Lua.Expression): boolean {
    const { facts, profile } = this.chunk;
    if (facts.functions.givesOne(node)) return true;
    return node.type === "Call" && standardResults.has(profile.standardFunctionAt?.(node.callee));
  }

  /** Lowers something whose temporaries are dead once it has run, and frees them. */
  releasing<Code>(lower: () => Code): Code {
    const inUse = this.temporariesInUse;
    const code = lower();
    this.temporariesInUse = inUse;
    return code;
  }

  temporary(): js.Identifier {
    this.temporariesNeeded = Math.max(this.temporariesNeeded, ++this.temporariesInUse);
    return this.chunk.temporary(this.temporariesInUse);
  }

  /** The JavaScript variable that holds a Lua one, or its cell. */
  nameOf(variable: Variable, use?: Lua.Span): js.Identifier {
    const name = js.id(this.chunk.names.of(variable), use?.start, use && variable.name);
    name.isFixed = variable.writes.length === 0 && !this.chunk.facts.isOpen(variable);
    return name;
  }

  /** What is read and assigned: `count`, or `count.value` if the debug library must be able to reach it. */
  variable(variable: Variable, use?: Lua.Span): js.Target {
    if (!this.chunk.facts.reflection.isCell(variable)) return this.nameOf(variable, use);
    const value = js.member(this.cellOf(variable), "value");
    return use ? js.at(use.start, value) : value;
  }

  /** `count`, or `bump.λup[0]` for an upvalue: see runtime/reflection/cells.ts. */
  cellOf(variable: Variable): js.Expression {
    const index = this.scope.upvalues.indexOf(variable);
    if (index < 0) return this.nameOf(variable);
    return js.member(js.member(js.id(this.selfName), "λup"), js.number(index));
  }

  /** `x = value`, `x = $cell(value)` or `x = $frame.declare(slot, "x", value)`, for a `let` or a `const`. */
  declarator(variable: Variable, use?: Lua.Span, value?: js.Expression): js.Declarator {
    const { isCell, trace } = this.chunk.facts.reflection;
    const name = this.nameOf(variable, use);
    if (!isCell(variable)) return [name, value];
    const slot = trace?.slots.get(variable);
    const values = value ? [value] : [];
    if (slot === undefined) return [name, this.helper("cell", ...values)];
    return [
      name,
      js.call(js.member(frame(), "declare"), js.number(slot), js.string(variable.name), ...values),
    ];
  }

  /** A function that keeps its frame shows its results to a hook. */
  returns(results: js.Expression): js.Statement {
    const { trace } = this.chunk.facts.reflection;
    return js.returns(trace ? js.call(js.member(frame(), "returns"), results) : results);
  }

  /** Calls a helper that runs no Lua code. */
  helper(name: Helper, ...args: js.Argument[]): js.Expression {
    return js.call(this.chunk.helper(name), ...args);
  }

  /** What runs at the start of a function, and of each pass through a loop. */
  loopStart(node: Lua.Span): js.Statement[] {
    const { poll } = this.chunk.profile;
    const { memory, functions } = this.chunk.facts;
    const place = { offset: node.start, line: node.line, operation: "poll", operands: [] };
    const calls = poll ? [this.helper(poll, this.site(place))] : [];
    const isLoop = node !== this.scope.node;
    if (memory.polls && (isLoop || functions.of(this.scope).mayFillMemory || memory.isMentionedIn(node))) {
      // The loop's own condition may have left in a temporary the very value whose collection it waits for.
      const mayWait = isLoop && memory.isMentionedIn(this.scope.node);
      // The site is for a finalizer that looks at the stack.
      calls.push(this.helper("poll", this.site(place), ...(mayWait ? [this.clearTemporaries()] : [])));
    }
    return calls.map((call) => js.statement(js.at(node.start, call)));
  }

  /** `$1 = $2 = undefined`, for the free temporaries and for a few that later code may take. */
  clearTemporaries(): js.Expression {
    this.temporariesNeeded = Math.max(this.temporariesNeeded, this.temporariesInUse + 4);
    let cleared: js.Expression = js.nil();
    for (let index = this.temporariesNeeded; index > this.temporariesInUse; index--)
      cleared = js.assign(this.chunk.temporary(index), cleared);
    // A statement for a debugger leaves its values in many more of the engine's registers, which arguments overwrite.
    if (this.chunk.profile.debug) return this.helper("touch", cleared, ...Array(96).fill(js.number(0)));
    return this.mode === "plain" ? cleared : js.assign(this.chunk.temporary(0), cleared);
  }

  siteOffset({ offset, line, operation, operands }: Place): number {
    const isCall = operation === "call" || operation === "tail";
    const place = isCall ? `${line}:${this.chunk.facts.lines.position(offset).column + 1}` : line;
    return this.chunk.siteOffset(this.scope, place, operation, operands);
  }

  /** A site from which nothing can yield. */
  site(place: Place): js.Expression {
    return this.chunk.siteCode(this.siteOffset(place));
  }

  /**
   * Makes a call that may run Lua code, and so may yield. In a generator:
   *
   *     ($0 = call(site + 32)) === $suspended ? yield site : $0
   */
  suspendable(
    place: Place,
    call: (site: js.Expression) => js.Expression,
    mayYield = this.chunk.facts.yields.reachOperators,
  ): js.Expression {
    if (this.mode === "plain" || !mayYield) return js.at(place.offset, call(this.site(place)));
    const { chunk } = this;
    const offset = this.siteOffset(place);
    const results = chunk.temporary(0);
    const made = js.at(place.offset, call(this.yieldableSite(offset, place)));
    if (uses.debugging && chunk.profile.debug)
      return js.at(place.offset, waitFor(made, chunk.siteCode(offset)));
    if (this.mode === "resumable") {
      this.pauses.set(made, offset);
      return made;
    }
    const stopped = js.binary(js.assign(results, made), "===", chunk.helper("suspended"));
    return js.conditional(stopped, js.at(place.offset, js.yields(chunk.siteCode(offset))), results);
  }

  private yieldableSite(offset: number, { operation }: Place): js.Expression {
    const site =
      this.mode !== "generator"
        ? this.chunk.siteCode(offset + yieldableBit)
        : js.binary(this.chunk.siteCode(offset), "+", js.binary(callerSite(), "&", js.number(yieldableBit)));
    // In 5.1 nothing yields across a metamethod or an iterator.
    return this.dialect.version === "5.1" && operation !== "call" ? this.helper("awaitableSite", site) : site;
  }

  /** Calls a helper that may reach a metamethod. */
  slowPath(name: Helper, place: Place, ...args: js.Expression[]): js.Expression {
    return this.suspendable(place, (site) => this.helper(name, site, ...args));
  }
}
