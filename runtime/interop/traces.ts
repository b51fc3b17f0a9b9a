// Completes the stack of an error for JavaScript, where the engine's own stack does not show the Lua frames:
// those that wait in a resumed coroutine, and those of chunks that were loaded at run time and have no map.

import { describeSite, nativeSite, type Site, shortSource, siteSeparator } from "../calls/sites.ts";
import type { Coroutine } from "../coroutines/coroutine.ts";
import { resume } from "../coroutines/resumption.ts";
import { errorWithStack, inCommonForm, parseCall } from "../engine/call-stack.ts";
import type { Failure, Handler } from "../errors/failure.ts";
import type { StackReader } from "../limits/budget.ts";
import { engineFrames, sitesOf } from "../reflection/engine-stack.ts";
import { current } from "../state.ts";
import type { Bridge, Escape } from "./bridge.ts";
import { captureTrace, deepestTrace, engineStack } from "./failures.ts";
import { decodeText } from "./text.ts";

function describeFrame(site: Site): string[] {
  const info = describeSite(site);
  if (info === undefined) return [];
  const { chunk, line, column, owner } = info;
  const definition = [owner, "function", ""].join(siteSeparator);
  const sites = Array.from({ length: chunk.sites.length }, (_, index) => chunk.sites.at(index) as string);
  const name = sites.find((text) => text.includes(siteSeparator + definition))?.split(definition)[1];
  const file = chunk.source[0] === "@" ? chunk.source.slice(1) : shortSource(chunk.source);
  return [decodeText(`    at ${name ?? "anonymous"} (${file}:${line}:${column ?? 1})`)];
}

/** A frame of a loaded chunk that is only plumbing is left out. */
function locateFrame(frame: string): string[] {
  const call = parseCall(frame);
  return call?.script.startsWith("lua:") ? sitesOf([call]).flatMap(describeFrame) : [frame];
}

function framesOf(trace: Error | undefined): string[] {
  // A twin is followed by `begin`, or by `next` and `enter`, and then by its own function, which would show twice.
  const wrappers =
    /^(.*?at (?:\S*\.)?([^\s.]+) \(.*\.lua:.*\n)(?:.*\.next \(<anonymous>\)\n|.*\bsuspension\.[jt]s:).*\n.*at (?:\S*\.)?\2 \(.*\.lua:.*\n/gm;
  return engineStack(trace).replace(wrappers, "$1").split("\n").map(inCommonForm);
}

/** `coroutine.wrap` adds a position to a message, and programs often add more before they raise it again. */
function repeated(bridge: Bridge, failure: Failure): Escape | undefined {
  const { lastEscape } = bridge;
  const earlier = lastEscape?.failure.value;
  const isRepeat =
    failure.value === earlier ||
    (typeof earlier === "string" && typeof failure.value === "string" && failure.value.includes(earlier));
  return isRepeat ? lastEscape : undefined;
}

/** Splits a stack where the innermost coroutine was resumed. A source map may have renamed the driver. */
function splitAtDriver(failure: Failure): [inside: string[], outside: string[]] {
  const frames = framesOf(failure.trace);
  const driver = frames.findIndex(
    (frame) =>
      !/lua:\d/.test(frame) && (frame.includes(` ${resume.name} (`) || /\bresumption\.[jt]s:/.test(frame)),
  );
  return [frames, driver < 0 ? [] : frames.splice(driver)];
}

/** Puts the frames of each coroutine that the error has ended in front of those of its resumer. */
function completeTrace(bridge: Bridge, failure: Failure): string {
  let ended = repeated(bridge, failure);
  bridge.lastEscape = undefined;
  // The error that ends a task reaches JavaScript without being raised again.
  const frames = ended?.failure === failure ? splitAtDriver(failure)[1] : framesOf(failure.trace);
  for (; ended !== undefined; ended = ended.origin)
    frames.unshift(...splitAtDriver(ended.failure)[0], ...ended.waiting.toReversed().flatMap(describeFrame));
  return frames.flatMap(locateFrame).join("\n");
}

export function completeTraces(bridge: Bridge): void {
  bridge.completeTrace = (failure) => completeTrace(bridge, failure);
  bridge.locateFrames = (stack) => stack.split("\n").flatMap(locateFrame).join("\n");
}

/** A pattern match may be this deep, above the Lua code that began it. */
const deepestLimit = 200 + deepestTrace;

export const limitStacks: StackReader = {
  caller: () => (engineFrames(deepestLimit)[0].find(Number.isInteger) as Site | undefined) ?? nativeSite,

  describe(error, site) {
    const [own] = describeFrame(site);
    const callers = framesOf(errorWithStack(deepestLimit)).flatMap(locateFrame);
    const withoutColumn = (frame = "") => frame.replace(/:\d+\)$/, "");
    if (own !== undefined && withoutColumn(own) !== withoutColumn(callers[0])) callers.unshift(own);
    error.stack = [error, ...callers].join("\n");
  },
};

/** Makes an error that ends the coroutine keep its stack, if JavaScript could come to see it. */
export function traced(coroutine: Coroutine): Coroutine {
  const bridge = current.state.bridge as Bridge | undefined;
  if (bridge === undefined) return coroutine;
  coroutine.handler = tracingHandler(bridge, coroutine);
  return coroutine;
}

function tracingHandler(bridge: Bridge, coroutine: Coroutine): Handler {
  const { handler } = coroutine;
  return (failure, site) => {
    handler?.(failure, site);
    captureTrace(failure);
    completeTraces(bridge);
    const waiting = coroutine.sites.slice(-deepestTrace);
    // An error that comes again and again from coroutines of one depth is no chain.
    const origin = repeated(bridge, failure);
    const { depth } = coroutine;
    bridge.lastEscape = {
      failure,
      waiting,
      depth,
      origin: origin && origin.depth > depth ? origin : undefined,
    };
  };
}
