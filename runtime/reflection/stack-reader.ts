// Turns the engine's stack, and the frames that wait in a coroutine, into Lua's levels.

import { callBack, callBackYielding } from "../calls/calls.ts";
import { closeOnError } from "../calls/closing.ts";
import { describeSite, nativeSite, type Site, type SiteInfo } from "../calls/sites.ts";
import type { Coroutine } from "../coroutines/coroutine.ts";
import { resume } from "../coroutines/resumption.ts";
import { keepingFrame } from "../engine/tail-calls.ts";
import { raised, toFailure } from "../errors/errors.ts";
import { current } from "../state.ts";
import { typeFailure } from "../tables/metatables.ts";
import type { LuaFunction } from "../values/values.ts";
import { type EngineFrame, engineFrames, tailCall } from "./engine-stack.ts";
import { type Level, type Thread, threadOf } from "./thread.ts";

/** A mark on the engine's stack: whatever runs inside was called by no function, but as a hook. */
export function asHook(action: () => void): void {
  action();
}

/** The same, for a finalizer. */
export function asFinalizer<Result>(action: () => Result): Result {
  return keepingFrame(action());
}

/** Whether a library function may be running there. The runtime's own site has no position. */
export function isCall(position: SiteInfo | undefined): boolean {
  return position === undefined || position.operation === "call" || position.operation === "tail";
}

const nativeIndex = () => ({ size: 0, byName: new Map<string, LuaFunction[]>() });

/** The library functions under the names that the engine knows them by. */
function nativesByName(): Map<string, LuaFunction[]> {
  const { natives } = current.state;
  const known = current.state.part(nativeIndex);
  if (known.size === natives.size) return known.byName;
  const byName = new Map<string, LuaFunction[]>();
  for (const func of natives.keys())
    if (func.name !== "") byName.set(func.name, [...(byName.get(func.name) ?? []), func]);
  Object.assign(known, { size: natives.size, byName });
  return byName;
}

/** The outermost library function among these frames. Functions that share a name are told apart by the call. */
function nativeAmong(names: string[], caller: SiteInfo | undefined): LuaFunction | undefined {
  const byName = nativesByName();
  const namesakes = byName.get(names.findLast((name) => byName.has(name)) ?? "") ?? [];
  if (namesakes.length < 2) return namesakes[0];
  const isSpelled = (func: LuaFunction) =>
    caller?.operands[0]?.endsWith(`'${current.state.natives.get(func)?.split(".").at(-1)}'`);
  const spelled = namesakes.filter(isSpelled);
  return spelled.length === 1 ? spelled[0] : undefined;
}

/** Takes frames from the innermost outwards. */
class StackReader {
  /** It starts with the function that asks, or that has yielded. */
  readonly levels: Level[] = [{ tailCalls: 0 }];
  private readonly thread: Thread;
  private activation: Thread["top"];
  /** The runtime's frames since the last Lua frame, cut wherever control has passed to another function. */
  private stretches: string[][] = [[]];
  private isInnermost = true;
  /** Set between a closing method and the protected call whose error it has been given. */
  private isUnwinding = false;
  private readonly cuts = [callBack, callBackYielding, raised, toFailure, asHook, asFinalizer].map(
    ({ name }) => name,
  );

  constructor(thread: Thread) {
    this.thread = thread;
    this.activation = thread.top;
  }

  private get last(): Level {
    return this.levels[this.levels.length - 1];
  }

  read(frame: EngineFrame): void {
    if (typeof frame === "number") this.readSite(frame);
    else if (this.cuts.includes(frame)) this.stretches.push([frame]);
    else this.stretches[this.stretches.length - 1].push(frame);
  }

  /** Adds the library functions that lie between the last level and this caller. */
  settle(caller?: SiteInfo): void {
    const { stretches, levels } = this;
    if (stretches[0].includes(closeOnError.name)) this.isUnwinding = true;
    stretches.forEach((names, index) => {
      const [cut] = names;
      const next = stretches[index + 1]?.[0];
      const mayBeCalled = next !== undefined || isCall(caller);
      if (index === 0 && this.isInnermost) return;
      if (cut === asHook.name || cut === asFinalizer.name) {
        this.last.role = cut === asHook.name ? "hook" : "finalizer";
        if (cut === asHook.name && this.thread.event?.native) levels.push({ ...this.thread.event.native });
        if (cut === asHook.name) return;
      }
      if (cut === toFailure.name)
        for (const site of this.thread.overflowSites ?? [])
          this.add(site, describeSite(site) as SiteInfo, undefined);
      const callsBack = cut === callBack.name || cut === callBackYielding.name;
      // An error handler is called by no function, and neither is a finalizer.
      if (callsBack && (next === raised.name || next === toFailure.name || next === asFinalizer.name)) return;
      const func = mayBeCalled && names.length > 1 ? nativeAmong(names, caller) : undefined;
      const complains = cut === raised.name && mayBeCalled && !names.includes(typeFailure.name);
      if (!(func || callsBack || complains || cut === toFailure.name)) return;
      levels.push({ tailCalls: 0, func });
      this.isUnwinding = false;
    });
    this.stretches = [[]];
    this.isInnermost = false;
  }

  private readSite(site: Site): void {
    const position = site === tailCall ? undefined : describeSite(site);
    this.settle(position);
    const { last } = this;
    if (position === undefined || (position.operation === "tail" && last.position && !last.role)) {
      if (last.activation === undefined || last.tailCalls === 0) last.tailCalls++;
      return;
    }
    const activation = position.chunk.reflection === "frames" ? this.activation : undefined;
    if (activation) this.activation = activation.parent;
    if (!this.isUnwinding) this.add(site, position, activation);
  }

  private add(site: Site, position: SiteInfo, activation: Thread["top"]): void {
    const { last } = this;
    // A hook is called between two operations, at a site that stands for no line of its own.
    const place = last.role === "hook" && activation ? describeSite(activation.at) : position;
    last.calledFrom ??= site;
    if (!last.position && activation?.native?.calledFrom === site) last.func ??= activation.native.func;
    this.levels.push({ position: place, tailCalls: activation?.tailCalls ?? 0, activation });
  }
}

/** A frame that waits at the runtime's own site is a library function's, unless an operator has made it. */
function waitingFrames({ sites }: Coroutine): EngineFrame[] {
  return sites
    .flatMap((site, index): EngineFrame[] => {
      if (site !== nativeSite) return describeSite(site) ? [site] : [];
      return isCall(describeSite(sites[index - 1] ?? nativeSite)) ? [callBack.name] : [];
    })
    .reverse();
}

/** The frames of each thread that is running or has resumed another, from the running one outwards. */
function splitByThread(frames: EngineFrame[]): EngineFrame[][] {
  const threads: EngineFrame[][] = [[]];
  frames.forEach((frame, index) => {
    // The library's own `resume` may have the same name as the driver that it calls.
    if (frame === resume.name && frames[index - 1] !== frame) threads.push([]);
    else threads[threads.length - 1].push(frame);
  });
  return threads;
}

function toLevels(frames: EngineFrame[], coroutine: Coroutine | undefined, isWhole: boolean): Level[] {
  const reader = new StackReader(threadOf(coroutine));
  const { levels } = reader;
  for (const frame of frames) reader.read(frame);
  if (isWhole) {
    const owner = coroutine ?? current.state.task;
    if (owner) for (const frame of waitingFrames(owner)) reader.read(frame);
    reader.settle();
  } else {
    levels.pop();
  }
  for (const [index, level] of levels.entries())
    level.isInterrupted = levels[index - 1]?.role === "finalizer";
  return levels;
}

/** At least `wanted` levels of a thread's stack, or all that it has. Level 0 is a library function. */
export function readLevels(coroutine: Coroutine | undefined, wanted: number): Level[] {
  if (coroutine?.status === "dead") return threadOf(coroutine).remains ?? [];
  if (coroutine?.status === "suspended")
    return coroutine.body === undefined ? toLevels([], coroutine, true) : [];
  const distance = (current.coroutine?.depth ?? 0) - (coroutine?.depth ?? 0);
  for (let limit = 16 + 4 * Math.min(wanted, 32); ; limit *= 8) {
    const [frames, isWhole, isAll] = engineFrames(limit);
    const threads = splitByThread(frames);
    const isThreadWhole = isWhole || threads.length > distance + 1;
    const levels = toLevels(threads[distance] ?? [], coroutine, isThreadWhole);
    if (isThreadWhole || isAll || levels.length >= wanted) return levels;
  }
}
