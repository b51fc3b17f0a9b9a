// Calls a thread's hook, and refuses to go on where the hook would miss what happens.

import { describeSite, nativeSite, type Site, type SiteInfo, shortSource } from "../calls/sites.ts";
import type { LuaValue } from "../values/values.ts";
import { definitionOf } from "./definitions.ts";
import { asHook } from "./stack-reader.ts";
import { type Hook, type HookEvent, needsReflection, type Thread } from "./thread.ts";

export const betweenCalls: HookEvent = { transferred: [], isReturn: false };

/** A hook is off while it runs. */
export function activeHook(thread: Thread): Hook | undefined {
  return thread.event === undefined ? thread.hook : undefined;
}

/** Does nothing unless the hook's mask has the letter. The empty letter is for counts. */
export function signal(thread: Thread, letter: string, name: string, event: HookEvent, at?: Site): void {
  const hook = activeHook(thread);
  if (!hook?.mask.includes(letter)) return;
  const line = at === undefined ? -1 : (describeSite(at) as SiteInfo).line;
  thread.event = event;
  try {
    asHook(() => hook.func(nativeSite, name, line < 0 ? undefined : line));
  } finally {
    thread.event = undefined;
  }
}

export function countStep(thread: Thread): void {
  const hook = activeHook(thread);
  if (hook === undefined || hook.count <= 0 || --hook.remaining > 0) return;
  hook.remaining = hook.count;
  signal(thread, "", "count", betweenCalls);
}

export function checkTraced(site: Site, thread: Thread, position: SiteInfo | undefined): void {
  if (position === undefined || position.chunk.reflection === "frames") return;
  thread.hook = undefined;
  needsReflection(site, `a hook on ${shortSource(position.chunk.source)}`);
}

export function checkTracedCallee(site: Site, thread: Thread, callee: LuaValue): void {
  if (typeof callee === "function") checkTraced(site, thread, definitionOf(callee));
}
