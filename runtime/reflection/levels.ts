// The levels of a stack. The nearest follow from sites alone; only the others are read from the engine.

import { callerAt } from "../caller.ts";
import type { Coroutine } from "../coroutine.ts";
import { describeSite, type Site, tailCountMask } from "../sites.ts";
import { current, type Handler, type State } from "../state.ts";
import { recordOverflow } from "./engine-stack.ts";
import { readLevels } from "./stack-reader.ts";
import { type Level, threadOf } from "./thread.ts";

/** A question about a thread's stack, put by a library function that was called from `site`. */
export interface Inquiry {
  site: Site;
  coroutine: Coroutine | undefined;
}

/** Follows each function to the site that called it, for as long as that is known. */
function linkedLevels(start: Site, wanted: number, crossesNatives: boolean): Level[] {
  const levels: Level[] = [{ tailCalls: 0, calledFrom: start }];
  const thread = threadOf(current.coroutine);
  let caller = callerAt(start);
  let next = thread.top;
  let position = describeSite(start);
  while (position && levels.length < wanted) {
    const activation = position.chunk.reflection === "frames" ? next : undefined;
    const calledFrom = activation?.calledFrom ?? caller?.outerSite;
    const tailCalls = activation?.tailCalls || (calledFrom ?? 0) & tailCountMask;
    const role = activation?.isHook ? "hook" : undefined;
    levels.push({ position, calledFrom, tailCalls, role, activation, func: caller?.closure });
    if (calledFrom === undefined || (calledFrom & tailCountMask) !== 0) break;
    if (activation) next = activation.parent;
    caller = undefined;
    position = describeSite(calledFrom);
    if (position || !activation || !(role || crossesNatives)) continue;
    const native = role ? thread.event?.native : { tailCalls: 0 };
    if (native) levels.push(native);
    position = next && describeSite(next.at);
  }
  return levels;
}

/** In 5.1 each caller that a tail call has replaced is still a level, of which nothing is known. */
export function lostCallers(level: Level): number {
  return current.state.version === "5.1" ? level.tailCalls : 0;
}

function pick(levels: Level[], number: number): Level | "lost" | undefined {
  let remaining = number;
  for (const level of levels) {
    if (remaining === 0) return level;
    remaining -= 1 + lostCallers(level);
    if (remaining < 0) return "lost";
  }
  return undefined;
}

/** The engine's frames mean nothing in a module, which may have been bundled and minified. */
function isInModule({ site, coroutine }: Inquiry): boolean {
  const chunk = describeSite(site)?.chunk;
  return coroutine === current.coroutine && chunk !== undefined && chunk.code === undefined;
}

export function allLevels(inquiry: Inquiry): Level[] {
  return isInModule(inquiry)
    ? linkedLevels(inquiry.site, Infinity, true)
    : readLevels(inquiry.coroutine, Infinity);
}

/**
 * Gives `undefined` past the end of the stack, and "unknown" for what a module cannot see.
 * `isNamed` asks for `calledFrom` and `tailCalls` too, of which a site alone says too little.
 */
export function levelAt(
  inquiry: Inquiry,
  number: number,
  isNamed = false,
): Level | "lost" | "unknown" | undefined {
  const { site, coroutine } = inquiry;
  const inModule = isInModule(inquiry);
  const linked = coroutine === current.coroutine ? linkedLevels(site, number + 1, inModule) : [];
  const near = pick(linked, number);
  if (inModule) {
    const { position, calledFrom } = linked[linked.length - 1];
    return (
      near ?? (position && (calledFrom === undefined || describeSite(calledFrom)) ? "unknown" : undefined)
    );
  }
  const isCertain = typeof near === "object" && (near.role || !near.position || hasCaller(near));
  if (near && (!isNamed || isCertain)) return near;
  const level = pick(readLevels(coroutine, number + 1), number);
  return typeof level === "object" && typeof near === "object"
    ? { ...level, func: near.func }
    : (level ?? near);
}

/** Lets errors find the positions of far levels, and of a stack overflow. */
export function readStacks(state: State): void {
  state.stacks = { levelAt, recordOverflow };
}

function hasCaller({ activation }: Level): boolean {
  return activation !== undefined && describeSite(activation.calledFrom) !== undefined;
}

/** The handler with which a coroutine starts, so that an error that ends it leaves its stack to be seen. */
export const keepRemains: Handler = () => {
  if (!current.state.libraries.has("debug")) return;
  threadOf(current.coroutine).remains = readLevels(current.coroutine, Infinity).slice(1);
};
