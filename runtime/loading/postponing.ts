// Puts off compiling a chunk that can be evaluated as it stands, such as data, for as long as that is enough.

import { raise } from "../errors/errors.ts";
import { type Loadable, Main } from "../reflection/main-function.ts";
import { threadOf } from "../reflection/thread.ts";
import { current } from "../state.ts";
import type { LuaFunction, LuaValue } from "../values/values.ts";
import type { PlainChunk } from "./compiler-contract.ts";
import { type LoadFailure, type LoadOptions, loadChunk } from "./loader.ts";

/** Evaluating a chunk this many times costs about as much as compiling it. */
const mostRuns = 32;

/** A text that is loaded again and again is compiled in the end. Most come once, so nothing is kept the first time. */
const recentTexts = () => new Map<string, Reading | undefined>();
const mostRecentTexts = 200;
const longestRecentText = 4096;

interface Reading {
  evaluate: PlainChunk | undefined;
  runs: number;
}

function readingOf(text: string): Reading {
  const { state } = current;
  const read = () => ({ evaluate: state.compiler?.readPlain?.(text, state.version), runs: 0 });
  if (text.length > longestRecentText) return read();
  const recent = state.part(recentTexts);
  const reading = recent.get(text) ?? read();
  if (recent.size === mostRecentTexts) recent.clear();
  recent.set(text, recent.has(text) ? reading : undefined);
  return reading;
}

function evaluate(
  reading: Reading,
  environment: LuaValue,
  values: LuaValue[],
): readonly LuaValue[] | undefined {
  const results = reading.evaluate?.(environment, values);
  if (results === undefined || ++reading.runs === mostRuns) reading.evaluate = undefined;
  return results;
}

export function loadLazily(
  text: string,
  chunkName: string,
  environment: LuaValue,
  options: LoadOptions,
): LuaFunction | LoadFailure {
  // Only compiled code counts its steps and calls hooks.
  const { budget, reflects } = current.state;
  const isWatched = budget || reflects || options.reflection === "frames" || threadOf(current.coroutine).hook;
  const reading = isWatched ? undefined : readingOf(text);
  if (reading?.evaluate === undefined) return loadChunk(text, chunkName, environment, options);
  const main = new Main(undefined, undefined, environment);
  main.postponed = {
    evaluate: (values) => evaluate(reading, main.environment, values),
    compile() {
      const loaded = loadChunk(text, chunkName, main.environment, options);
      return typeof loaded === "function" ? ((loaded as Loadable).λmain as Main) : raise(loaded.message);
    },
  };
  return main.func;
}
