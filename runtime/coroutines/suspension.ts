// How a yield travels outwards through the frames of a coroutine.
//
// A function called from a yieldable site runs its twin at once. If the twin finishes, its results
// are returned as usual. If it stops, it joins `unwound` and the function returns `suspended`, which makes
// the calling twin stop in turn. The coroutine later resumes the innermost frame directly, so a switch costs
// the same at any depth.
//
// interop/traces.ts and host/mapped-traceback.ts know this file by name, to find the twins in a mapped stack.

import { nativeSite, type Site } from "../calls/sites.ts";
import * as uses from "../uses.ts";
import type { Results } from "../values/values.ts";

/** Yields the site at which it waits, and is sent the results of the call that it made there. */
export type Frame = Generator<Site, Results, Results>;

/** The frame of a twin that is no generator: see src/lower/javascript/resumable.ts. */
export class SavedFrame {
  declare readonly body: (...values: unknown[]) => Results;
  /** The arguments that resume it. The last is for the results of the call that it waits for. */
  declare readonly values: unknown[];

  constructor(body: SavedFrame["body"], values: unknown[]) {
    this.body = body;
    this.values = values;
  }
}

/** Stands in for the results of a call that has yielded. Only a yieldable site ever receives it. */
export const suspended = Symbol("suspended") as unknown as readonly never[];

/** The frames that have stopped since the coroutine was last resumed, innermost first, each after its site. */
export const unwound: (Frame | SavedFrame | Site)[] = [];

/** Every generator function has a prototype of its own, so looking `next` up on a frame would be slow. */
export const advance = /* @__PURE__ */ (() => continuation(() => undefined).next)();

/** Spares the engine a new prototype for each closure's twin, which is half the cost of its first call. */
export function twin(generator: { prototype: unknown }): unknown {
  generator.prototype = continuation.prototype;
  return generator;
}

export function enter(frame: Frame): Results {
  const step = advance.call(frame, undefined);
  if (step.done) return step.value;
  unwound.push(step.value, frame);
  return suspended;
}

/** Calls a twin that is no generator. Like `enter`, it shows in a stack that the next frame only leads to a twin. */
export function begin(body: SavedFrame["body"], ...values: unknown[]): Results {
  return body(...values);
}

/** For now, the last value is the site at which the twin waits. */
export function stop(body: SavedFrame["body"], ...values: unknown[]): Results {
  unwound.push(values[values.length - 1] as Site, new SavedFrame(body, values));
  return suspended;
}

function* continuation(proceed: (results: Results) => Results): Frame {
  return proceed(yield nativeSite);
}

/** Passes the results of a call to `proceed`: now, or when the coroutine is resumed if the call has yielded. */
export function andThen<Outcome extends Results>(
  results: Results,
  proceed: (results: Results) => Outcome,
): Outcome {
  return uses.yielding && results === suspended
    ? (enter(continuation(proceed)) as Outcome)
    : proceed(results);
}
