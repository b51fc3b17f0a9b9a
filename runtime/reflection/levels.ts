// The levels of a stack. The nearest follow from sites alone; only the others are read from the engine.

import { callerAt } from "../calls/caller.ts";
import { describeSite, nativeSite, type Site, type SiteInfo, tailCountMask } from "../calls/sites.ts";
import type { Coroutine } from "../coroutines/coroutine.ts";
import { current, type State } from "../state.ts";
import { recordOverflow } from "./engine-stack.ts";
import { isCall, readLevels } from "./stack-reader.ts";
import { type Level, threadOf } from "./thread.ts";

/** A question about a thread's stack, put by a library function that was called from `site`. */
export interface Inquiry {
  site: Site;
  coroutine: Coroutine | undefined;
}

/** Stands for all the levels that cannot be seen. */
export const unseen: Level = { tailCalls: 0 };

/**
 * Follows each function to the site that called it, for as long as that is known. A library function has no
 * site, so what called it is known only on the assumption that the nearest kept frame did.
 */
function linkedLevels(start: Site, wanted: number, crossesNatives: boolean): Level[] {
  const levels: Level[] = [{ tailCalls: 0, calledFrom: start }];
  const thread = threadOf(current.coroutine);
  let caller = callerAt(start);
  let next = thread.top;
  let record = (current.coroutine ?? current.state).latestCall;
  /** Where the function around a place was called from, if it has recorded that. */
  const recordedFor = (place: SiteInfo | undefined) => {
    const definition = record && describeSite(record.definition);
    if (!record || definition?.chunk !== place?.chunk || definition?.owner !== place?.owner) return undefined;
    const { calledFrom } = record;
    record = record.parent;
    return calledFrom;
  };
  let position = describeSite(start);
  while (position && levels.length < wanted) {
    const activation = position.chunk.reflection === "frames" ? next : undefined;
    const recorded = recordedFor(position);
    let calledFrom = activation?.calledFrom ?? recorded ?? caller?.outerSite;
    const tailCalls = activation?.tailCalls || (calledFrom ?? 0) & tailCountMask;
    // A function that has made a tail call is no level, but its record leads on.
    while (calledFrom !== undefined && (calledFrom & tailCountMask) !== 0) {
      const further: Site | undefined = recordedFor(describeSite(calledFrom));
      if (further === undefined) break;
      calledFrom = further;
    }
    const role = activation?.isHook ? "hook" : undefined;
    levels.push({ position, calledFrom, tailCalls, role, activation, func: caller?.closure });
    if (calledFrom === undefined || (calledFrom & tailCountMask) !== 0) break;
    if (activation) next = activation.parent;
    caller = undefined;
    const isMain = position.owner === 0;
    position = describeSite(calledFrom);
    if (position) continue;
    if (!role && !crossesNatives) break;
    const isBody = (activation || recorded !== undefined) && !next && current.coroutine;
    const between = isBody ? undefined : (next?.native ?? { tailCalls: 0 });
    const native: Level | undefined = role ? thread.event?.native : between;
    if (native) levels.push(native);
    // A record without a definition is that of `require`.
    if (isMain && record?.definition === nativeSite && !next) {
      position = describeSite(recordedFor(undefined) ?? nativeSite);
      continue;
    }
    if (!activation && recorded === undefined) break;
    if (!next) return levels;
    position = describeSite(native?.calledFrom ?? next.at);
  }
  return [...levels, unseen];
}

/** In 5.1 each caller that a tail call has replaced is still a level, of which nothing is known. */
export function lostCallers(level: Level): number {
  return current.state.version === "5.1" ? level.tailCalls : 0;
}

/** `undefined` is past the end of the stack. */
type Finding = Level | "lost" | "unknown" | undefined;

function pick(levels: Level[], number: number): Finding {
  let remaining = number;
  for (const level of levels) {
    if (level === unseen) return "unknown";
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

/** The levels of a module that an error has interrupted. */
function interruptedLevels(raisedAt: Site): Level[] {
  return linkedLevels(raisedAt, Infinity, true).slice(isCall(describeSite(raisedAt)) ? 0 : 1);
}

export function allLevels({ site, coroutine }: Inquiry): Level[] {
  const { raisedAt } = current;
  if (raisedAt !== undefined && isInModule({ site: raisedAt, coroutine })) {
    const handling = linkedLevels(site, Infinity, false).filter((level) => level !== unseen);
    return [...handling, ...interruptedLevels(raisedAt)];
  }
  return isInModule({ site, coroutine })
    ? linkedLevels(site, Infinity, true)
    : readLevels(coroutine, Infinity);
}

/** Whether a level's `calledFrom` and `tailCalls` are certain. A site alone does not show every tail call. */
function isNamedForCertain({ role, position, activation }: Level): boolean {
  return !!role || !position || (!!activation && !!describeSite(activation.calledFrom));
}

/** Only a module ever finds a level "unknown". `isNamed` asks for its `calledFrom` and `tailCalls` too. */
export function levelAt(inquiry: Inquiry, number: number, isNamed = false): Finding {
  const { site, coroutine } = inquiry;
  const inModule = isInModule(inquiry);
  const near =
    coroutine === current.coroutine ? pick(linkedLevels(site, number + 1, inModule), number) : undefined;
  if (inModule || near === "lost") return near;
  if (typeof near !== "object") return pick(readLevels(coroutine, number + 1), number);
  if (!isNamed || isNamedForCertain(near)) return near;
  const level = pick(readLevels(coroutine, number + 1), number);
  return typeof level === "object" ? { ...level, func: near.func } : near;
}

/** For the handler with which a coroutine starts: an error that ends it leaves its stack to be seen. */
function keepRemains(site: Site): void {
  const { coroutine, state } = current;
  if (!state.libraries.has("debug")) return;
  threadOf(coroutine).remains = isInModule({ site, coroutine })
    ? interruptedLevels(site)
    : readLevels(coroutine, Infinity).slice(1);
}

export function readStacks(state: State): void {
  state.stacks = { levelAt, recordOverflow, keepRemains };
}
