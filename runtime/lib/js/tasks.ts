// Tasks: calls into Lua that can wait for promises.
//
// A task is a coroutine that the program takes for its main thread. `js.await` stops the running coroutine
// with `awaiting`, each `coroutine.resume` on the way out stops in turn, and the task waits for the promise.
// A caller that cannot stop resumes the coroutine at once, and `js.await` then fails.

import { nativeSite, type Site, yieldableBit } from "../../calls/sites.ts";
import { Coroutine } from "../../coroutines/coroutine.ts";
import { resume, suspendToAwait } from "../../coroutines/resumption.ts";
import { advance, andThen, type Frame } from "../../coroutines/suspension.ts";
import { fail } from "../../errors/errors.ts";
import type { Bridge } from "../../interop/bridge.ts";
import { callHost, raiseException } from "../../interop/failures.ts";
import { traced } from "../../interop/traces.ts";
import type { Allowance } from "../../limits/budget.ts";
import { current } from "../../state.ts";
import { all, type LuaFunction, type LuaValue, type Results } from "../../values/values.ts";

interface Wait {
  /** The promise never rejects. */
  start(): Promise<void>;
  /** Whether the call has all of its limits again afterwards. */
  renewsLimits: boolean;
}

/** Holds the wait that is on its way out. */
const waitsOf = (): { latest?: Wait } => ({});

const cannotAwait =
  "cannot await here: call the Lua function from JavaScript as f.async(...), or wrap a listener in js.async, " +
  "and not through a callback such as table.sort's (under 'moonlift run', require \"js\" in the main script)";

export function awaitValue(bridge: Bridge, site: Site, awaited: unknown, renewsLimits = true): Results {
  if ((site & yieldableBit) === 0) fail(site, cannotAwait);
  let deliver = (): Results => fail(site, cannotAwait);
  const start = async () => {
    try {
      const value = await awaited;
      deliver = () => callHost(bridge, site, () => bridge.toResults(value));
    } catch (reason) {
      deliver = () => raiseException(bridge, site, reason);
    }
  };
  bridge.state.part(waitsOf).latest = { start, renewsLimits };
  return andThen(suspendToAwait(), () => deliver());
}

function* becomeMainThread(): Frame {
  yield nativeSite;
  current.coroutine = undefined;
  return undefined;
}

/** Runs at once until the first wait. Gives a promise only if there is one. */
export function runTask(
  bridge: Bridge,
  callee: LuaFunction,
  values: readonly LuaValue[],
): readonly LuaValue[] | Promise<readonly LuaValue[]> {
  const task = new Coroutine((site) => {
    current.coroutine = undefined;
    return callee(site, ...values);
  });
  let allowance: Allowance | undefined;
  const step = () =>
    bridge.run(() => {
      allowance = bridge.state.budget?.allowance;
      if (task.body !== undefined) Object.assign(traced(task).handler ?? {}, { escapes: true });
      const outer = bridge.state.task;
      bridge.state.task = task;
      try {
        return all(resume(task, undefined));
      } finally {
        bridge.state.task = outer;
      }
    }, allowance);
  const finish = async () => {
    let results: readonly LuaValue[];
    do {
      const wait = bridge.state.part(waitsOf).latest;
      if (wait?.renewsLimits) allowance = undefined;
      await wait?.start();
      const frame = becomeMainThread();
      task.sites.push(advance.call(frame, undefined).value as Site);
      task.frames.push(frame);
      results = step();
    } while (task.status === "suspended");
    return results;
  };
  const results = step();
  return task.status === "suspended" ? finish() : results;
}
