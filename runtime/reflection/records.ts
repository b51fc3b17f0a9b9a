// What a function keeps so that `error(message, 3)` can see past it, in a module that keeps no frames:
//
//     const $record = $recordCall($, site);
//     try { … } finally { $endCall($record); }

import type { CallRecord, Site } from "../calls/sites.ts";
import { current } from "../state.ts";

export function recordCall(calledFrom: Site, definition: Site): CallRecord {
  const thread = current.coroutine ?? current.state;
  thread.latestCall = { calledFrom, definition, thread, parent: thread.latestCall };
  return thread.latestCall;
}

export function endCall({ thread, parent }: CallRecord): void {
  thread.latestCall = parent;
}
