// Reads the engine's stack, of which no standard says anything. V8 under Node and Chromium can give it as objects.
// Everywhere else it is read from its text, which is slower.

export interface Call {
  /** Empty for a built-in. */
  script: string;
  name: string;
  /** Where in the script's code the call is made: at the name of the callee, or at the parenthesis. */
  offsetIn(code: string): number;
}

interface CallObject {
  getScriptNameOrSourceURL(): string | null | undefined;
  getEvalOrigin?(): string | undefined;
  getFunctionName(): string | null;
  getPosition?(): number;
}

/** `at name (script:1:2)`, to which Deno adds `, <anonymous>`, or `name@script:1:2` in Firefox and Safari. */
const frameText =
  /^(?: +at (?:(?:async |new )?(\S+)(?: \[as .*\])? \()?|([^@]*)@)(.*?)(?:, <anonymous>)?:(\d+):(\d+)\)?$/;

/** `lua:1024` for a chunk's script, also where it was named for a debugger: see script-names.ts. */
function plainName(script: string): string {
  return /(?: at |\?)(lua:\d+)/.exec(script)?.[1] ?? script;
}

/** Nothing for a line of a stack's text that has no position. */
export function parseCall(text: string): Call | undefined {
  const match = frameText.exec(text);
  if (match === null) return undefined;
  const [, qualifiedName, nestedName, script, line, column] = match;
  const offsetIn = (code: string) => {
    let lineStart = 0;
    for (let count = 1; count < Number(line); count++) lineStart = code.indexOf("\n", lineStart) + 1;
    return lineStart + Number(column) - 1;
  };
  return {
    script: plainName(script),
    name: (qualifiedName ?? nestedName ?? "").replace(/.*[./]/, ""),
    offsetIn,
  };
}

/** A line of Firefox's or Safari's stack as V8 would write it, which is what tools and `LuaError` use. */
export function inCommonForm(text: string): string {
  return text.replace(/^([^@\s]*)@(.*)/, (_, name, place) => `    at ${name || "anonymous"} (${place})`);
}

const engine = Error as { prepareStackTrace?: unknown; stackTraceLimit?: number };

/** V8 formats a stack when it is first read. */
function stackOf(
  makeError: () => Error,
  limit: number,
  asObjects: boolean,
): CallObject[] | string | undefined {
  const { prepareStackTrace, stackTraceLimit } = engine;
  try {
    // Unlike an assignment, this does not throw where the built-ins are frozen.
    Reflect.set(engine, "prepareStackTrace", asObjects ? (_: Error, calls: unknown) => calls : undefined);
    Reflect.set(engine, "stackTraceLimit", limit);
    return makeError().stack;
  } finally {
    Reflect.set(engine, "prepareStackTrace", prepareStackTrace);
    Reflect.set(engine, "stackTraceLimit", stackTraceLimit);
  }
}

let hasObjects: boolean | undefined;

function toCall(call: CallObject): Call {
  return {
    script: plainName(call.getScriptNameOrSourceURL() || call.getEvalOrigin?.() || ""),
    name: call.getFunctionName() ?? "",
    offsetIn: () => call.getPosition?.() ?? 0,
  };
}

/** The calls of a stack, each of which is worked out only when it is asked for: an overflow has thousands. */
export interface Calls {
  length: number;
  slice(start: number, end?: number): Call[];
}

function readCalls(makeError: () => Error, limit: number): Calls & { describe(count: number): string[] } {
  hasObjects ??= !!(stackOf(() => new Error(), 1, true)?.[0] as CallObject | undefined)?.getPosition;
  const stack = stackOf(makeError, limit, hasObjects) ?? "";
  if (typeof stack === "string") {
    const lines = stack.split("\n").filter((line) => /^ +at |^\S*@/.test(line));
    const slice = (start: number, end?: number) =>
      lines.slice(start, end).flatMap((line) => parseCall(line) ?? []);
    return { length: lines.length, slice, describe: () => [] };
  }
  return {
    length: stack.length,
    slice: (start, end) => stack.slice(start, end).map(toCall),
    describe: (count) => stack.slice(0, count).map(String),
  };
}

/** The innermost calls, and whether they are all there are. */
export function runningCalls(limit: number): [calls: Calls, isWhole: boolean] {
  const calls = readCalls(() => new Error(), limit);
  // An engine without the setting has a limit of its own.
  const reach = engine.stackTraceLimit === undefined ? 128 : limit;
  return [calls, calls.length < reach];
}

/** What the engine recorded when it made the error. Its `stack` keeps at least `kept` calls as text. */
export function recordedCalls(error: Error, kept: number): Calls {
  const calls = readCalls(() => error, 0);
  // A stack is formatted only once, and JavaScript may yet want this one as text.
  const lines = calls.describe(kept);
  if (lines.length > 0) error.stack = [error, ...lines].join("\n    at ");
  return calls;
}

/** Whether an error records the whole stack, however deep it is. */
export function recordsWholeStacks(): boolean {
  return engine.stackTraceLimit === Infinity;
}

/** An error that records at least this many calls, unless the host has switched stacks off. */
export function errorWithStack(depth: number): Error {
  const limit = engine.stackTraceLimit;
  Reflect.set(engine, "stackTraceLimit", limit && Math.max(limit, depth));
  const error = new Error();
  Reflect.set(engine, "stackTraceLimit", limit);
  return error;
}
