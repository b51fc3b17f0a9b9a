// Finds what can stand between a resume and a yield, and so which functions need a generator.

import type * as Lua from "../../syntax/ast.ts";
import { lastWordOf } from "../../syntax/spine.ts";
import { walk } from "../../syntax/walk.ts";
import type { MemoryUse } from "../capabilities/memory.ts";
import { type Heat, Temperature } from "../kinds/heat.ts";
import { isOnly, type Kind, Type } from "../kinds/kind.ts";
import type { Profile } from "../profile.ts";
import { type FunctionScope, type Scopes, variableOf } from "../scopes/scope-facts.ts";
import type { Functions } from "./functions.ts";

/**
 * - `plain`: an ordinary function.
 * - `twin`: an ordinary body, and the same again as a generator that runs in a coroutine.
 * - `resumable`: the same, but the second body is an ordinary function too, which is quicker to call and longer.
 * - `generator`: the generator alone.
 */
export type Body = "plain" | "twin" | "resumable" | "generator";

/**
 * A twin repeats the functions inside it. Past these limits a function has only the generator, so that
 * no source is emitted more than eight times.
 */
const tallestRepeated = 2;
const largestRepeated = 1500;
/** In nodes. Beside the work of a larger function, making its generator hardly shows. */
const largestResumable = 200;

/** The members of the standard library that can run Lua code which yields. */
const passesYieldsOn = /^(x?pcall|dofile|require|i?pairs|coroutine\.(yield|isyieldable|resume))$/;

interface Known {
  scopes: Scopes;
  functions: Functions;
  flow: { of(node: Lua.Expression): Kind };
  dialect: { hasClose: boolean };
  heat: Heat;
  memory: MemoryUse;
  reflection: { strength: string | undefined; recorders: ReadonlySet<FunctionScope> };
  profile: Profile;
}

export class Yields {
  private readonly known: Known;
  /** Functions that have to go on after something that may yield. */
  private readonly waiting = new Set<FunctionScope>();
  /** Those, and the functions that end in a tail call which may yield. */
  private readonly yielding = new Set<FunctionScope>();

  constructor(known: Known) {
    this.known = known;
    if (known.profile.yielding === "none") return;
    const callers = new Map<FunctionScope, [caller: FunctionScope, waits: boolean][]>();
    for (const scope of known.scopes.functions.values()) callers.set(scope, []);
    for (const scope of new Set([known.scopes.chunk, ...callers.keys()]))
      this.observe(scope, (callee, waits) => callers.get(callee)?.push([scope, waits]));
    // A set's iterator also visits what is added on the way.
    for (const callee of this.yielding)
      for (const [caller, waits] of callers.get(callee) ?? []) this.add(caller, waits);
  }

  /** Whether a metamethod, an iterator or a closing method may yield. */
  get reachOperators(): boolean {
    return this.known.profile.yielding === "anywhere";
  }

  mayYield(scope: FunctionScope): boolean {
    return this.yielding.has(scope);
  }

  reachCall(node: Lua.Call | Lua.MethodCall): boolean {
    const { functions, profile } = this.known;
    const callee = functions.calleeOf(node);
    if (callee) return this.yielding.has(callee);
    const standard = node.type === "Call" ? profile.standardFunctionAt?.(node.callee) : undefined;
    if (profile.yielding === "confined") return standard === "coroutine.yield";
    return this.reachOperators && (standard === undefined || passesYieldsOn.test(standard));
  }

  bodyOf(scope: FunctionScope): Body {
    const { functions, profile, reflection } = this.known;
    if (profile.debug) return "generator";
    if (!this.waiting.has(scope)) return "plain";
    if (scope.parent === undefined)
      return profile.main === "plain" || this.recompiles ? "plain" : "generator";
    // Such code is slow either way, and twice as long as any other.
    if (reflection.strength === "frames") return "generator";
    if (this.isResumable(scope)) return "resumable";
    const innerSize = scope.children.reduce((size, { node }) => size + node.end - node.start, 0);
    // A generator is slow, and slow to optimize, which matters where much of the code is the function's own.
    const isMostlyInner = innerSize > Math.max(largestRepeated, (scope.node.end - scope.node.start) / 2);
    return functions.of(scope).height > tallestRepeated || isMostlyInner ? "generator" : "twin";
  }

  /** Whether the main function asks for another version of itself at a yieldable site. That would not share cells. */
  get recompiles(): boolean {
    const { profile, reflection } = this.known;
    return profile.main === "recompiles" && reflection.strength === undefined;
  }

  /** Whether it is small, and all that it has to keep is the values of its locals. */
  private isResumable(scope: FunctionScope): boolean {
    const { node, children, variables } = scope;
    const { dialect, heat, memory, profile, reflection } = this.known;
    if (children.length > 0 || reflection.strength || memory.isMentionedIn(node)) return false;
    if (reflection.recorders.has(scope) || variables.some(({ attribute }) => attribute === "close"))
      return false;
    const loopsClose = dialect.hasClose && !profile.closesNothing;
    // A generator is slower to start, but quicker to resume again and again.
    const yieldsOften = (part: Lua.Node) =>
      part.type === "Call" && lastWordOf(part.callee) === "yield" && heat.of(part) === Temperature.looping;
    let size = 0;
    walk(node.body, (part) => {
      size += (part.type === "GenericFor" && loopsClose) || yieldsOften(part) ? Infinity : 1;
      return size <= largestResumable;
    });
    return size <= largestResumable;
  }

  private add(scope: FunctionScope, waits: boolean): void {
    this.yielding.add(scope);
    if (waits) this.waiting.add(scope);
  }

  private observe(scope: FunctionScope, callsKnown: (callee: FunctionScope, waits: boolean) => void): void {
    const closes = scope.variables.some(({ attribute }) => attribute === "close");
    if (closes && this.reachOperators) this.add(scope, true);
    /** In 5.4 a generic `for` has a value to close too, and a `return` under one is no tail call. */
    let loopEnd = 0;
    let tailCall: Lua.Node | undefined;
    walk(scope.node.body, (node) => {
      if (this.waiting.has(scope)) return false;
      if (node.type === "GenericFor") loopEnd = Math.max(loopEnd, node.end);
      if (node.type === "Return" && node.values.length === 1 && !closes && node.start >= loopEnd)
        [tailCall] = node.values;
      if (node.type === "Call" || node.type === "MethodCall") {
        const callee = this.known.functions.calleeOf(node);
        if (callee) callsKnown(callee, node !== tailCall);
        else if (this.reachCall(node)) this.add(scope, node !== tailCall);
      }
      if (this.reachOperators && this.mayRunMetamethod(node)) this.add(scope, true);
      return node.type !== "Function";
    });
  }

  private mayRunMetamethod(node: Lua.Node): boolean {
    const { scopes, flow, profile } = this.known;
    switch (node.type) {
      case "Name":
        return variableOf(scopes, node) === undefined && !profile.hasPlainGlobals;
      case "Index":
        return profile.standardFunctionAt?.(node) === undefined;
      case "MethodCall":
      case "GenericFor":
        return true;
      case "Unary":
        return (flow.of(node).types & Type.table) !== 0;
      case "Binary":
        return mayBeOverloaded(node.operator, flow.of(node.left), flow.of(node.right), flow.of(node));
      default:
        return false;
    }
  }
}

function mayBeOverloaded(operator: Lua.BinaryOperator, left: Kind, right: Kind, result: Kind): boolean {
  const areBoth = (types: number) => isOnly(left, types) && isOnly(right, types);
  switch (operator) {
    case "and":
    case "or":
      return false;
    case "==":
    case "~=":
      return (left.types & right.types & (Type.table | Type.other)) !== 0;
    case "<":
    case "<=":
    case ">":
    case ">=":
      return !areBoth(Type.number) && !areBoth(Type.string);
    default:
      return (result.types & Type.table) !== 0;
  }
}
