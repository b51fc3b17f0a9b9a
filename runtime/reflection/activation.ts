// One call of a function that keeps its frame, for locals and hooks:
//
//     const $frame = $activate($, area, site);
//     try {
//       w = $frame.declare(0, "w", w);
//       $frame.start(site, 1);
//       $frame.line(site, 1);
//       return $frame.returns($callable($frame.calling(square.value))(site, w.value));
//     } finally { $frame.leave(site); }

import { describeSite, probeSite, type Site, tailCountMask } from "../calls/sites.ts";
import { enter, type Frame, suspended } from "../coroutines/suspension.ts";
import { current } from "../state.ts";
import { all, type LuaFunction, type LuaValue, type Results } from "../values/values.ts";
import { type Cell, type Closure, cell } from "./cells.ts";
import { definitionOf } from "./definitions.ts";
import { activeHook, betweenCalls, checkTraced, checkTracedCallee, countStep, signal } from "./hooks.ts";
import { readLevels } from "./stack-reader.ts";
import { type KeptFrame, type Level, threadOf } from "./thread.ts";

/** The function whose tail call is about to start. */
let replaced: Activation | undefined;

/**
 * About as deep as real Lua goes. Each call allocates here, and each collection walks the whole stack, so filling
 * the engine's own would take minutes.
 */
function deepest(): number {
  const { version } = current.state;
  return version === "5.1" ? 20_000 : version === "jit" ? 33_000 : 200_000;
}

function isNative(value: LuaValue): value is LuaFunction {
  return typeof value === "function" && !(value as Closure).λup && definitionOf(value) === undefined;
}

/** Waits at a site that is no level of the stack. */
function* awaitResults(report: (results: Results) => void): Frame {
  const results = yield probeSite;
  report(results);
  return results;
}

export class Activation implements KeptFrame {
  readonly thread = threadOf(current.coroutine);
  readonly parent = this.thread.top;
  readonly depth: number = (this.parent?.depth ?? 0) + 1;
  readonly func: LuaFunction;
  readonly calledFrom: Site;
  readonly tailCalls: number;
  readonly isHook: boolean;
  readonly varargs: LuaValue[];
  readonly names: string[] = [];
  readonly locals: Cell[] = [];
  count = 0;
  at: Site;
  native: Level | undefined = undefined;
  /** Set once it is returning. */
  private results: readonly LuaValue[] | undefined = undefined;
  /** After a jump backwards, even the same line is an event. */
  private hasJumped = false;
  private hasLooped = false;
  private ending: "return" | "tail call" | "replaced" | "waiting" = "return";
  private tailSite: Site = probeSite;

  constructor(calledFrom: Site, func: LuaFunction, definition: Site, varargs: LuaValue[]) {
    if (this.depth > deepest()) throw new RangeError("Maximum call stack size exceeded");
    const predecessor = (calledFrom & tailCountMask) === 0 ? undefined : replaced;
    replaced = undefined;
    const { thread, parent } = this;
    this.func = func;
    this.at = definition;
    this.varargs = varargs;
    this.calledFrom = predecessor?.calledFrom ?? calledFrom;
    this.tailCalls = predecessor ? predecessor.tailCalls + 1 : 0;
    this.isHook = predecessor?.isHook ?? (!!thread.event && func === thread.hook?.func && !parent?.isHook);
    thread.top = this;
  }

  declare(slot: number, name: string, value?: LuaValue): Cell {
    this.names[slot] = name;
    this.locals[slot] = cell(value);
    return this.locals[slot];
  }

  // The sites that these methods leave unused are there for the reader of the engine's stack.

  start(_site: Site, parameters: number): void {
    this.count = parameters;
    if (!activeHook(this.thread)) return;
    const name = this.tailCalls > 0 && current.state.edition >= 5.2 ? "tail call" : "call";
    signal(this.thread, "c", name, { transferred: this.locals.map(({ value }) => value), isReturn: false });
  }

  line(site: Site, count: number): void {
    const isNew = site !== this.at || this.hasJumped;
    this.at = site;
    this.native = undefined;
    // What has gone out of scope must not be kept alive.
    if (count < this.count) this.locals.length = count;
    this.count = count;
    this.hasJumped = this.hasLooped = false;
    if (this.thread.hook === undefined) return;
    countStep(this.thread);
    if (isNew) signal(this.thread, "l", "line", betweenCalls, site);
  }

  /** A line that is reached with a value in hand, such as that of a `then`. */
  tested<Value>(site: Site, count: number, outcome: Value): Value {
    this.line(site, count);
    return outcome;
  }

  /** The test at the foot of a loop. */
  loop(site: Site, count: number): void {
    this.line(site, count);
    this.hasLooped = true;
  }

  /** The start of a pass through such a loop. Some loops reach even their first pass from the foot. */
  pass(isFromFoot: boolean): void {
    this.hasJumped = isFromFoot || this.hasLooped;
  }

  jumpBack(_site: Site): void {
    this.hasJumped = true;
    countStep(this.thread);
  }

  /** A library function cannot report its own call and return. */
  calling(callee: LuaValue): LuaValue {
    const { thread } = this;
    if (!isNative(callee)) {
      if (activeHook(thread)) checkTracedCallee(this.at, thread, callee);
      return callee;
    }
    return (site, ...values) => {
      const native = { func: callee, calledFrom: site, tailCalls: 0 };
      if (activeHook(thread)) {
        if (current.state.natives.get(callee)?.endsWith("pcall")) checkTracedCallee(site, thread, values[0]);
        signal(thread, "c", "call", { native, transferred: values, isReturn: false });
      }
      const report = (results: Results) =>
        signal(thread, "r", "return", { native, transferred: all(results), isReturn: true });
      this.native = native;
      const results = callee(site, ...values);
      if (results === suspended) return enter(awaitResults(report));
      if (thread.hook) report(results);
      return results;
    };
  }

  /** Like `calling`, for a tail call. A Lua function takes this frame's place, and a library function does not. */
  tailCalling(site: Site, callee: LuaValue): LuaValue {
    const target = this.calling(callee);
    this.tailSite = site;
    if (typeof target !== "function" || target !== callee) return target;
    this.ending = "tail call";
    return (tailSite, ...values) => {
      this.ending = "replaced";
      this.thread.top = this.parent;
      replaced = definitionOf(target)?.chunk.reflection === "frames" ? this : undefined;
      return target(tailSite, ...values);
    };
  }

  returns(results: Results): Results {
    if (this.ending !== "return") return results;
    if (results !== suspended) {
      this.results = all(results);
      return results;
    }
    this.ending = "waiting";
    return enter(this.awaitTailCall());
  }

  leave(site: Site): void {
    if (this.ending === "waiting" || this.ending === "replaced") return;
    try {
      if (this.results && activeHook(this.thread)) this.reportReturn(site, this.results);
    } finally {
      this.thread.top = this.parent;
    }
  }

  /** Keeps the frame while a library function that it has tail called is suspended. */
  private *awaitTailCall(): Frame {
    try {
      const results = yield this.tailSite;
      this.results = all(results);
      return results;
    } finally {
      this.ending = "return";
      this.leave(this.tailSite);
    }
  }

  private reportReturn(site: Site, transferred: readonly LuaValue[]): void {
    const { thread } = this;
    signal(thread, "r", "return", { transferred, isReturn: true });
    if (current.state.version === "5.1")
      for (let lost = 0; lost < this.tailCalls; lost++) signal(thread, "r", "tail return", betweenCalls);
    const caller =
      describeSite(this.calledFrom) ??
      (this.parent ? undefined : readLevels(current.coroutine, Infinity).findLast(({ position }) => position))
        ?.position;
    if (activeHook(thread)) checkTraced(site, thread, caller);
  }
}

export function activate(
  site: Site,
  func: LuaFunction,
  definition: Site,
  varargs: LuaValue[] = [],
): Activation {
  return new Activation(site, func, definition, varargs);
}
