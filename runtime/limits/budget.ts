// The limits of an embedded state, and what the running call has left of them. Other states have no budget.

import { nativeSite, type Site, siteStride, where } from "../calls/sites.ts";
import { decodeText } from "../interop/text.ts";
import type { Results } from "../values/values.ts";
import { type Limit, LimitError, StepLimitError } from "./limit-error.ts";

/** `Infinity` where there is no limit. */
export type Limits = Record<Limit, number>;

/** What one call from JavaScript has left. A call that waits keeps it meanwhile. */
export class Allowance implements Limits {
  steps: number;
  milliseconds: number;
  bytes: number;
  /** Once a limit is reached every further step throws this, so a JavaScript function cannot swallow it. */
  stop: LimitError | undefined = undefined;

  constructor({ steps, milliseconds, bytes }: Limits) {
    this.steps = steps;
    this.milliseconds = milliseconds;
    this.bytes = bytes;
  }
}

/** Estimates in bytes, each with the room that the engine keeps for growth. */
export const sizes = {
  string: 16,
  table: 64,
  item: 12,
  field: 24,
  entry: 80,
  closure: 112,
  coroutine: 600,
  frame: 160,
  chunk: 4000,
};

/** Reads the engine's stack for a budget. */
export interface StackReader {
  /** The site from which the running library function was called. */
  caller(): Site;
  /** Gives an error the Lua frames, from a site outwards. */
  describe(error: Error, site: Site): void;
}

/** Reading the clock costs about as much as this many steps. One step may be slow, so it cannot be far more. */
const workPerReading = 32;
/** In a state that has made a long string, the steps between two readings can pass over at most this many bytes. */
const bytesPerReading = 2 ** 25;
/** Handling this many bytes counts as a unit of work. */
export const bytesPerWork = 64;

export class Budget {
  readonly limits: Limits;
  /** The latest place in the Lua code that is known to have run. */
  private site: Site = nativeSite;
  /** In force while no call is running, as when the arguments of one are converted. */
  private readonly unlimited = new Allowance({ steps: Infinity, milliseconds: Infinity, bytes: Infinity });
  allowance = this.unlimited;
  private readonly watchesClock: boolean;
  private deadline = Infinity;
  private interval = workPerReading;
  private untilReading = workPerReading;
  private readonly stack: StackReader;
  private readonly stops = new WeakSet<object>();

  constructor(limits: Limits, stack: StackReader) {
    this.limits = limits;
    this.watchesClock = limits.milliseconds < Infinity;
    this.stack = stack;
  }

  /** Starts a call from JavaScript, or goes on with one. False if it is nested in another, whose allowance it shares. */
  enter(allowance: Allowance | undefined): boolean {
    if (this.allowance !== this.unlimited) return false;
    const left = allowance ?? new Allowance(this.limits);
    if (this.watchesClock) this.deadline = performance.now() + left.milliseconds;
    this.site = nativeSite;
    this.allowance = left;
    return true;
  }

  leave(): void {
    const { allowance, deadline } = this;
    this.allowance = this.unlimited;
    this.deadline = Infinity;
    if (this.watchesClock) allowance.milliseconds = deadline - performance.now();
  }

  /** Notes where the code is, unless the site is one of the runtime's own. */
  reach(site: Site): void {
    if (site >= 2 * siteStride) this.site = site;
  }

  /** A step of compiled code. */
  step(site: Site): void {
    this.site = site;
    if (--this.allowance.steps < 0) this.stop("steps");
    if (this.watchesClock && --this.untilReading < 0) this.check();
  }

  /** Steps of a library function, whose caller only the engine's stack may know. */
  spend(steps: number): void {
    this.allowance.steps -= steps;
    if (this.allowance.steps < 0) {
      if (this.allowance.stop === undefined) this.reach(this.stack.caller());
      this.stop("steps");
    }
    if (this.watchesClock) this.work(steps);
  }

  /** Notes work that counts as no step, in units of about one, and now and then reads the clock. */
  work(units: number): void {
    this.untilReading -= units;
    if (this.untilReading < 0) this.check();
  }

  allocate(bytes: number): void {
    this.allowance.bytes -= bytes;
    if (this.allowance.bytes < 0) this.stop("bytes");
    if (bytes * this.interval > bytesPerReading) this.interval = Math.floor(bytesPerReading / bytes);
    this.work(Math.floor(bytes / bytesPerWork));
  }

  /** After a JavaScript function has returned, which may have taken any time. */
  receive(site: Site, results: Results): void {
    this.reach(site);
    if (typeof results === "string") this.allocate(results.length);
    this.check();
  }

  /** Before Lua sees what JavaScript threw. The stop of any call of this state ends the running one too. */
  passOn(exception: unknown): void {
    const { allowance } = this;
    if (this.stops.has(exception as object) && allowance !== this.unlimited) {
      allowance.stop ??= exception as LimitError;
      allowance.steps = -1;
    }
    this.spend(0);
  }

  /** For an object or an array that is about to be copied into a table. */
  copy(data: object): void {
    if (this.allowance.bytes === Infinity) return;
    const values = Array.isArray(data) ? data : Object.keys(data);
    this.allocate(sizes.table + sizes.item * values.length);
  }

  /** For a JavaScript object that gets a Lua value, or a value that is stored in one. */
  link(): void {
    this.allocate(sizes.entry);
  }

  /**
   * Before a text is compiled, be it source, a pattern or a format, which cannot be interrupted. Each byte leaves
   * about 32, and no parser here takes much more than 2,000 of them in a millisecond.
   */
  parse(length: number): void {
    this.allocate(32 * length);
    this.check(length / 2000);
  }

  /** Stops unless there is room for a result that will be charged when it is finished. */
  reserve(bytes: number): void {
    if (bytes > this.allowance.bytes) this.stop("bytes");
    this.check();
  }

  /** Stops if a limit has been reached, or if work that cannot be interrupted is sure to pass the deadline. */
  check(milliseconds = 0): void {
    this.untilReading = this.interval;
    if (this.allowance.stop) throw this.allowance.stop;
    if (this.watchesClock && performance.now() + milliseconds > this.deadline) this.stop("milliseconds");
  }

  private stop(limit: Limit): never {
    const { allowance, site } = this;
    if (allowance.stop === undefined) {
      const [amount, position] = [this.limits[limit], decodeText(where(site))];
      allowance.stop =
        limit === "steps" ? new StepLimitError(amount, position) : new LimitError(limit, amount, position);
      allowance.steps = -1;
      this.stops.add(allowance.stop);
      this.stack.describe(allowance.stop, site);
    }
    throw allowance.stop;
  }
}
