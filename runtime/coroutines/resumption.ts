// Drives coroutines: suspends, resumes and abandons them.
//
// interop/traces.ts knows this file by name, to find where a coroutine begins in a mapped stack.

import { callable, settle } from "../calls/calls.ts";
import { Abandoned, Closer, SelfClosing } from "../calls/closing.ts";
import { nativeSite, type Site, yieldableBit } from "../calls/sites.ts";
import { toFailure } from "../errors/errors.ts";
import type { Failure, Handler } from "../errors/failure.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import { all, type LuaValue, none, type Results } from "../values/values.ts";
import type { Coroutine } from "./coroutine.ts";
import { advance, type Frame, SavedFrame, suspended, unwound } from "./suspension.ts";

/** What `coroutine.yield` returns, once it has checked that its site is yieldable. */
export function suspend(values: Results): Results {
  (current.coroutine as Coroutine).yielded = values;
  return suspended;
}

/** What a coroutine yields when `js.await` stops it. Its resumer then stops too: see lib/js/tasks.ts. */
export const awaiting = /* @__PURE__ */ Symbol("awaiting") as unknown as Results;

export function suspendToAwait(): Results {
  return current.coroutine === undefined ? suspended : suspend(awaiting);
}

/** The site for a call that Lua cannot yield across, but that `js.await` must be able to pass. */
export function awaitableSite(site: Site): Site {
  return current.coroutine === undefined || current.state.awaits ? site : site & ~yieldableBit;
}

/**
 * Runs a suspended coroutine until it yields or returns, and gives the values. An error ends the coroutine
 * and is thrown as a `Failure` that the resumer's handler has not seen.
 */
export function resume(coroutine: Coroutine, values: Results, thrown?: unknown): Results {
  const { coroutine: outer, handler: outerHandler } = current;
  if (outer !== undefined) outer.status = "normal";
  coroutine.depth = outer === undefined ? 1 : outer.depth + 1;
  coroutine.status = "running";
  current.coroutine = coroutine;
  current.handler = coroutine.handler;
  let results: Results;
  try {
    results =
      coroutine.body === undefined ? resumeFrames(coroutine, values, thrown) : start(coroutine, values);
    if (results !== suspended) return results;
    while (unwound.length > 0) {
      coroutine.frames.push(unwound.pop() as Frame | SavedFrame);
      coroutine.sites.push(unwound.pop() as Site);
    }
    coroutine.handler = current.handler;
    const yielded = coroutine.yielded;
    coroutine.yielded = undefined;
    return yielded;
  } catch (error) {
    // An overflow in the middle of a yield leaves frames behind.
    unwound.length = 0;
    results = undefined;
    if (uses.lua55 && error instanceof SelfClosing) {
      if (error.failure === undefined) return none;
      coroutine.failure = error.failure;
    } else coroutine.failure = toFailure(error);
    throw coroutine.failure;
  } finally {
    coroutine.status = results === suspended ? "suspended" : "dead";
    if (outer !== undefined) outer.status = "running";
    current.coroutine = outer;
    current.handler = outerHandler;
  }
}

function start(coroutine: Coroutine, values: Results): Results {
  const body = callable(coroutine.body);
  coroutine.body = undefined;
  return body(yieldableBit, ...all(values));
}

/** Hands results, or an exception, to each frame from the innermost out, until one stops again. */
function resumeFrames(coroutine: Coroutine, values: Results, thrown: unknown): Results {
  const { frames, sites } = coroutine;
  let results = values;
  let exception = thrown;
  while (frames.length > 0) {
    const frame = frames.pop() as Frame | SavedFrame;
    sites.pop();
    try {
      if (frame instanceof SavedFrame) {
        // It has nothing to catch an exception with.
        if (exception !== undefined) continue;
        const { body, values } = frame;
        values[values.length - 1] = results;
        results = body(...values);
      } else {
        const step = exception === undefined ? advance.call(frame, results) : frame.throw(exception);
        exception = undefined;
        if (!step.done) {
          frames.push(frame);
          sites.push(step.value);
          return suspended;
        }
        results = step.value;
      }
      // The frame may have ended a chain of tail calls whose first function is long gone.
      results = settle(nativeSite, results);
      if (results === suspended) return results;
    } catch (error) {
      exception = error;
    }
  }
  if (exception !== undefined) throw exception;
  return results;
}

/** The handler of an error that nothing in the coroutine will catch. Lua leaves such a stack as it is. */
export const leaveUnclosed: Handler = (failure) => {
  failure.unclosed = [];
};

function* awaitClosing(value: LuaValue): Frame {
  const closer = new Closer();
  closer.closable = value;
  try {
    yield nativeSite;
  } catch (thrown) {
    closer.unwind(thrown);
  }
  return closer.close(nativeSite);
}

/** Unwinds a suspended or failed coroutine, closing its pending variables. Gives the error that it ends with, if any. */
export function abandon(coroutine: Coroutine): Failure | undefined {
  for (const value of coroutine.failure?.unclosed?.splice(0).reverse() ?? []) {
    const frame = awaitClosing(value);
    coroutine.sites.push(frame.next().value as Site);
    coroutine.frames.push(frame);
    coroutine.status = "suspended";
  }
  if (coroutine.status === "suspended" && coroutine.frames.length > 0) {
    const signal = new Abandoned();
    signal.failure = coroutine.failure;
    coroutine.handler = undefined;
    try {
      resume(coroutine, none, signal);
    } catch (thrown) {
      coroutine.failure = thrown === signal ? signal.failure : toFailure(thrown);
    }
  }
  const failure = coroutine.failure;
  coroutine.status = "dead";
  coroutine.body = coroutine.failure = undefined;
  return failure;
}
