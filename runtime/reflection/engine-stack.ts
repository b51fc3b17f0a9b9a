// Reads V8's stack. A loaded chunk keeps its code, and the site of a call is its literal first argument,
// so a frame's offset in that code leads to its site without any table of positions.

import { describeSite, nativeSite, type Site } from "../calls/sites.ts";

/** A site in a loaded chunk, `tailCall`, or the name of any other JavaScript function. */
export type EngineFrame = Site | string;

/** The frame of a function that has handed its own site on to a tail call. */
export const tailCall = -1;

interface CallSite {
  getScriptNameOrSourceURL(): string | null | undefined;
  getFunctionName(): string | null;
  getPosition(): number;
}

const engine = Error as { prepareStackTrace?: unknown; stackTraceLimit?: number };
const firstArgument = /([\w$]*)\((?:\$awaitableSite\()?(\d+|\$(?=[,)]| \+))/y;

/** Nothing for what is only plumbing: a built-in, the wrapper of a twin, a hoisted lookup. */
function interpret(call: CallSite): EngineFrame[] {
  const script = call.getScriptNameOrSourceURL();
  const name = call.getFunctionName() ?? "";
  if (!script?.startsWith("lua:")) return script ? [name] : [];
  return siteAt(Number(script.slice(4)), name, call.getPosition());
}

/** The site of the call that the function of this name makes at an offset in the code of the chunk at `base`. */
export function siteAt(base: Site, name: string, offset: number): Site[] {
  firstArgument.lastIndex = offset;
  const match = firstArgument.exec(describeSite(base)?.chunk.code ?? "");
  if (match === null || name[0] === "$") return [];
  const [, callee, site] = match;
  if (site !== "$") return describeSite(Number(site)) ? [Number(site)] : [];
  return callee === "$settle" || !(callee[0] === "$" || callee === "runYieldable") ? [tailCall] : [];
}

/** V8 formats a stack when it is first read. Other engines give none. */
function callSites(makeError: () => Error, limit: number): CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = engine;
  try {
    // Unlike an assignment, this does not throw where the built-ins are frozen.
    Reflect.set(engine, "prepareStackTrace", (_error: Error, calls: CallSite[]) => calls);
    Reflect.set(engine, "stackTraceLimit", limit);
    const stack: unknown = makeError().stack;
    return Array.isArray(stack) ? stack : [];
  } finally {
    Reflect.set(engine, "prepareStackTrace", prepareStackTrace);
    Reflect.set(engine, "stackTraceLimit", stackTraceLimit);
  }
}

/** The innermost frames, and whether they are all there are. */
export function engineFrames(limit: number): [frames: EngineFrame[], isWhole: boolean] {
  const calls = callSites(() => new Error(), limit);
  return [calls.flatMap(interpret), calls.length < limit];
}

/** The stack has unwound before anyone sees an overflow: these sites are all that V8 kept of it. */
export let overflowSites: Site[] = [];

/** How many frames are read at each end of an overflow, which is more than a traceback shows. */
const overflowMargin = 200;

function sitesOf(calls: CallSite[]): Site[] {
  return calls
    .flatMap(interpret)
    .filter((frame): frame is Site => typeof frame === "number" && frame !== tailCall);
}

/** Of a whole stack: the outermost sites that have been unwound. */
function outermostSites(calls: CallSite[]): Site[] {
  const remaining = callSites(() => new Error(), Infinity);
  const sites = sitesOf(calls.slice(-remaining.length - overflowMargin));
  return sites.slice(0, Math.max(0, sites.length - sitesOf(remaining).length));
}

/** Gives the innermost site of a stack overflow. */
export function recordOverflow(error: Error): Site {
  const calls = callSites(() => error, 0);
  const innermost = calls.slice(0, overflowMargin);
  // A stack is formatted only once, and JavaScript may yet want this one as text.
  if (calls.length > 0) error.stack = [error, ...innermost].join("\n    at ");
  overflowSites = sitesOf(innermost);
  if (engine.stackTraceLimit === Infinity) overflowSites.push(...outermostSites(calls.slice(overflowMargin)));
  return overflowSites[0] ?? nativeSite;
}
