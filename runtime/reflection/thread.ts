// What reflection remembers of each thread, and the levels that its stack is made of.

import type { Site, SiteInfo } from "../calls/sites.ts";
import type { Coroutine } from "../coroutines/coroutine.ts";
import { fail } from "../errors/errors.ts";
import { current } from "../state.ts";
import type { LuaFunction, LuaValue } from "../values/values.ts";
import type { Cell } from "./cells.ts";

/** What can be read of a call that keeps its frame. activation.ts writes it. */
export interface KeptFrame {
  readonly parent: KeptFrame | undefined;
  readonly depth: number;
  readonly func: LuaFunction;
  readonly calledFrom: Site;
  readonly tailCalls: number;
  readonly isHook: boolean;
  readonly varargs: LuaValue[];
  readonly names: string[];
  readonly locals: Cell[];
  /** How many of the locals are in scope. */
  readonly count: number;
  /** The site of the line that is running. All statements on a line share one. */
  readonly at: Site;
  /** The library function that it is calling. */
  readonly native: Level | undefined;
}

/** One running function, as `debug.getinfo` counts them. */
export interface Level {
  /** Absent for a library function. */
  position?: SiteInfo;
  /** The site that gives the function its name, if one does. */
  calledFrom?: Site;
  /** How many callers it has replaced. */
  tailCalls: number;
  role?: "hook" | "finalizer";
  /** A finalizer is running in the middle of it. */
  isInterrupted?: boolean;
  func?: LuaFunction;
  activation?: KeptFrame;
}

export interface Hook {
  func: LuaFunction;
  /** Some of `c`, `r` and `l`, in that order. */
  mask: string;
  count: number;
  remaining: number;
}

/** What the hook that is running was called for. */
export interface HookEvent {
  /** The library function that is being called, or that is returning. */
  native?: Level;
  /** The arguments or the results. */
  transferred: readonly LuaValue[];
  isReturn: boolean;
}

export interface Thread {
  /** The innermost running function of those that keep their frames. */
  top?: KeptFrame;
  hook?: Hook;
  event?: HookEvent;
  /** The stack at the error that ended it. */
  remains?: Level[];
  /** The stack has unwound before anyone sees an overflow: these sites are all that the engine kept of the last. */
  overflowSites?: Site[];
}

const threadRecords = () => new WeakMap<object, Thread>();

/** The main thread has no coroutine. */
export function threadOf(coroutine: Coroutine | undefined): Thread {
  const threads = current.state.part(threadRecords);
  const key = coroutine ?? current.state;
  let thread = threads.get(key);
  if (thread === undefined) {
    thread = { top: undefined, hook: undefined, event: undefined, remains: undefined };
    threads.set(key, thread);
  }
  return thread;
}

/** The one answer to every question that the compiled code has kept too little to answer. */
export function needsReflection(site: Site, subject: string): never {
  return fail(site, `${subject} needs code compiled with --reflect (the option 'reflect: true')`);
}
