// Finds the sites on the engine's stack. A loaded chunk keeps its code, and the site of a call is its literal first
// argument, so a frame's offset in that code leads to its site without any table of positions.

import { describeSite, nativeSite, type Site } from "../calls/sites.ts";
import {
  type Call,
  type Calls,
  recordedCalls,
  recordsWholeStacks,
  runningCalls,
} from "../engine/call-stack.ts";
import { current } from "../state.ts";
import { threadOf } from "./thread.ts";

/** A site in a loaded chunk, `tailCall`, or the name of any other JavaScript function. */
export type EngineFrame = Site | string;

/** The frame of a function that has handed its own site on to a tail call. */
export const tailCall = -1;

const firstArgument = /(?<=([\w$]*))([\w$]*)\((?:\$awaitableSite\()?(\d+|\$(?=(?:\.site)?(?:[,)]| \+)))/y;

/** Nothing for what is only plumbing: a built-in, the wrapper of a twin, a hoisted lookup. */
function interpret({ script, name, offsetIn }: Call): EngineFrame[] {
  if (!script.startsWith("lua:")) return script ? [name] : [];
  const code = describeSite(Number(script.slice(4)))?.chunk.code ?? "";
  firstArgument.lastIndex = offsetIn(code);
  const match = firstArgument.exec(code);
  if (match === null || name[0] === "$") return [];
  const [callee, site] = [match[1] + match[2], match[3]];
  if (site !== "$") return describeSite(Number(site)) ? [Number(site)] : [];
  return callee === "$settle" || !(callee[0] === "$" || callee === "runYieldable") ? [tailCall] : [];
}

/** The innermost frames, whether they are all there are, and whether they are all that the engine will give. */
export function engineFrames(limit: number): [frames: EngineFrame[], isWhole: boolean, isAll: boolean] {
  const [calls, isWhole] = runningCalls(limit);
  return [calls.slice(0).flatMap(interpret), isWhole, calls.length < limit];
}

/** How many frames are read at each end of an overflow, which is more than a traceback shows. */
const overflowMargin = 200;

export function sitesOf(calls: Call[]): Site[] {
  return calls
    .flatMap(interpret)
    .filter((frame): frame is Site => typeof frame === "number" && frame !== tailCall);
}

/** Of a whole stack: the outermost sites that have been unwound. */
function outermostSites(calls: Calls): Site[] {
  const [remaining] = runningCalls(Infinity);
  const sites = sitesOf(
    calls.slice(Math.max(overflowMargin, calls.length - remaining.length - overflowMargin)),
  );
  return sites.slice(0, Math.max(0, sites.length - sitesOf(remaining.slice(0)).length));
}

/** Gives the innermost site of a stack overflow. */
export function recordOverflow(error: Error): Site {
  const calls = recordedCalls(error, overflowMargin);
  const sites = sitesOf(calls.slice(0, overflowMargin));
  if (recordsWholeStacks()) sites.push(...outermostSites(calls));
  threadOf(current.coroutine).overflowSites = sites;
  return sites[0] ?? nativeSite;
}
