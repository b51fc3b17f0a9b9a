// The state of lowering one function. Constructs reach each other through it.

import { yieldableBit } from "../../runtime/calls/sites.ts";
import type { Kind } from "../analysis/kinds/kind.ts";
import type { FunctionScope, Variable } from "../analysis/scopes/scope-facts.ts";
import type * as Lua from "../syntax/ast.ts";
import type { ChunkContext, Helper } from "./chunk-context.ts";
import * as js from "./javascript/builders.ts";

/**
 * - `plain`: the body never yields.
 * - `twofold`: it is printed twice, as a plain body and as a twin that always may.
 * - `shared`: it is a generator, which may yield if its caller can.
 */
type Mode = "plain" | "twofold" | "shared";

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

/** The name of a variable that lives in a cell says so, for debug/cells.ts. */
export type CellName = js.Identifier & js.Origin & { cellOf?: Variable };

const siteParameter = js.id("$");

/** The site from which the function was called. */
export const callerSite = () => siteParameter;
/** In an argument checker, the site from which its caller was called. */
export const furtherSite = () => js.id("$further");
export const varargs = () => js.id("$varargs");

export class Context {
  readonly chunk: ChunkContext;
  readonly scope: FunctionScope;
  readonly mode: Mode;
  /** The name by which the function refers to itself. */
  readonly selfName: string;
  private readonly visitors: Visitors;

  /** Code that runs once is kept short: it calls helpers where other code has inline fast paths. */
  isHot: boolean;
  /** Whether anything lowered so far could yield. */
  suspends = false;
  /** Whether a tail call to the function itself has become a jump to its start. */
  restarts = false;
  /** How many variables are waiting to be closed. A `return` under one is no tail call. */
  closers = 0;
  loop: Loop | undefined;
  readonly jumps = new Map<Lua.Goto, js.Statement[]>();
  /** Expressions that have been evaluated already, with the code that reads their value. */
  readonly evaluated = new Map<Lua.Expression, js.Expression>();
  /** How deep in an expression the lowering is. */
  depth = 0;
  /** Temporaries are taken and released like a stack. */
  temporariesInUse = 0;
  temporariesNeeded = 0;

  constructor(chunk: ChunkContext, scope: FunctionScope, mode: Mode, selfName: string, visitors: Visitors) {
    this.chunk = chunk;
    this.scope = scope;
    this.mode = mode;
    this.selfName = selfName;
    this.visitors = visitors;
    this.isHot = scope.parent !== undefined && !chunk.facts.isDebugged;
  }

  /** A context for another function. */
  enter(scope: FunctionScope, mode: Mode, selfName: string): Context {
    return new Context(this.chunk, scope, mode, selfName, this.visitors);
  }

  get dialect() {
    return this.chunk.facts.dialect;
  }

  kind(node: Lua.Expression): Kind {
    return this.chunk.facts.kinds.of(node);
  }

  /** One value, in loose form if its kind says so. `tight` in operands.ts gives the ordinary form. */
  expression(node: Lua.Expression): js.Expression {
    const { evaluated, temporariesInUse } = this;
    this.depth++;
    const code = (evaluated.size > 0 && evaluated.get(node)) || this.visitors.expression(this, node);
    this.depth--;
    this.temporariesInUse = temporariesInUse;
    const { memory, protectedCalls } = this.chunk.facts;
    if (protectedCalls.offers.size > 0 && protectedCalls.offers.has(node)) return this.helper("offer", code);
    return memory.weakenedLate.size > 0 && memory.weakenedLate.has(node)
      ? this.helper("mayWeaken", code)
      : code;
  }

  statement(node: Lua.Statement): js.Statement[] {
    const statements = this.releasing(() => this.visitors.statement(this, node));
    for (const statement of statements) js.at(node.start, statement);
    return statements;
  }

  withHeat<Result>(isHot: boolean, action: () => Result): Result {
    const before = this.isHot;
    this.isHot = isHot && !this.chunk.facts.isDebugged;
    const result = action();
    this.isHot = before;
    return result;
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

  variable(variable: Variable, use?: Lua.Span): js.Identifier {
    const name: CellName = js.id(this.chunk.names.of(variable), use?.start, use && variable.name);
    if (this.chunk.facts.reflection.isCell(variable)) name.cellOf = variable;
    return name;
  }

  /** Calls a helper that runs no Lua code. */
  helper(name: Helper, ...args: js.Argument[]): js.Expression {
    return js.call(this.chunk.helper(name), ...args);
  }

  /** What runs at the start of a function, and of each pass through a loop. */
  loopStart(node: Lua.Span): js.Statement[] {
    const { poll } = this.chunk.options;
    const { memory, functions } = this.chunk.facts;
    const calls = poll ? [this.helper(poll)] : [];
    const isLoop = node !== this.scope.node;
    if (memory.polls && (isLoop || functions.of(this.scope).mayFillMemory || memory.isMentionedIn(node))) {
      // The loop's own condition may have left in a temporary the very value whose collection it waits for.
      const mayWait = isLoop && memory.isMentionedIn(this.scope.node);
      // The site is for a finalizer that looks at the stack.
      const site = this.site({ offset: node.start, line: node.line, operation: "poll", operands: [] });
      calls.push(this.helper("poll", site, ...(mayWait ? [this.clearTemporaries()] : [])));
    }
    return calls.map((call) => js.statement(js.at(node.start, call)));
  }

  /** `$1 = $2 = undefined`, for the free temporaries and for a few that later code may take. */
  clearTemporaries(): js.Expression {
    this.temporariesNeeded = Math.max(this.temporariesNeeded, this.temporariesInUse + 4);
    let cleared: js.Expression = js.nil();
    for (let index = this.temporariesNeeded; index > this.temporariesInUse; index--)
      cleared = js.assign(this.chunk.temporary(index), cleared);
    return this.suspends
      ? this.inGenerator(cleared, (code) => js.assign(this.chunk.temporary(0), code))
      : cleared;
  }

  private inGenerator(code: js.Expression, change: (code: js.Expression) => js.Expression): js.Expression {
    if (this.mode === "plain") return code;
    return this.mode === "shared" ? change(code) : js.twofold(code, change);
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
  suspendable(place: Place, call: (site: js.Expression) => js.Expression): js.Expression {
    this.suspends = true;
    const { chunk } = this;
    const offset = this.siteOffset(place);
    const code = js.at(place.offset, call(this.suspendableSite(offset, place)));
    if (this.mode === "plain") return code;
    const suspended = chunk.helper("suspended");
    const origin = place.offset;
    return this.inGenerator(code, (made) => {
      const results = chunk.temporary(0);
      const stopped = js.binary(js.assign(results, made), "===", suspended);
      return js.conditional(stopped, js.at(origin, js.yields(chunk.siteCode(offset))), results);
    });
  }

  private suspendableSite(offset: number, { operation }: Place): js.Expression {
    const { chunk, mode } = this;
    if (mode === "plain") return chunk.siteCode(offset);
    // In 5.1 nothing yields across a metamethod or an iterator.
    const barrier = this.dialect.version === "5.1" && operation !== "call" && chunk.helper("awaitableSite");
    return this.inGenerator(chunk.siteCode(offset), (plain) => {
      const site =
        mode === "shared"
          ? js.binary(plain, "+", js.binary(callerSite(), "&", js.number(yieldableBit)))
          : chunk.siteCode(offset + yieldableBit);
      return barrier ? js.call(barrier, site) : site;
    });
  }

  /** Calls a helper that may reach a metamethod. */
  slowPath(name: Helper, place: Place, ...args: js.Expression[]): js.Expression {
    return this.suspendable(place, (site) => this.helper(name, site, ...args));
  }
}
