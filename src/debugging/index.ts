// `moonlift/runtime/debugging`: what code in debug mode imports, so that a debugger can stop at its errors and evaluate Lua.

import { Internals } from "../../runtime/debugging/functions.ts";
import type { Handler } from "../../runtime/errors/failure.ts";
import { browserHost } from "../../runtime/host/browser.ts";
import { captureTrace } from "../../runtime/interop/failures.ts";
import { openLibraries } from "../../runtime/lib/index.ts";
import { current, type State } from "../../runtime/state.ts";
import { RejectingAlarm } from "./alarm.ts";
import { debuggingCompiler } from "./chunks.ts";
import { evaluate, evaluator } from "./evaluation.ts";

/** The states that have only as much of the libraries as their modules can reach. */
const linkedStates = new WeakSet<State>();

function evaluateIn(this: Internals, text: string, accessors: Parameters<typeof evaluate>[2]): unknown {
  if (linkedStates.delete(this.state)) {
    this.state.host ??= browserHost();
    openLibraries(this.state);
  }
  return evaluate(this, text, accessors);
}

/** Comes before any code in debug mode runs. */
export function startDebugging(): void {
  current.alarm ??= new RejectingAlarm();
  (captureTrace as Handler).escapes = true;
  const lua = function (this: Internals, text: string | TemplateStringsArray = "") {
    return evaluator(this, typeof text === "string" ? text : text.raw.join(""));
  };
  Object.assign(Internals.prototype, { lua, evaluate: evaluateIn });
}

/** The last step in setting up a module. */
export function debugModule(state: State): void {
  linkedStates.add(state);
  state.compiler = debuggingCompiler();
  startDebugging();
}
