// What a host may choose about an embedded state.

import type { Host } from "../../runtime/host/host.ts";
import type { LuaVersion } from "../../runtime/versions.ts";
import { dialectOf } from "../syntax/dialect.ts";

/** None of these reaches beyond the state. A dialect leaves out those that it does not have. */
export const safeLibraries = [
  ...["base", "package", "coroutine", "table", "string", "math", "os"],
  ...["utf8", "bit32", "bit", "jit"],
] as const;

const libraryNames = [...safeLibraries, "io", "debug", "js", "await"] as const;

export type LibraryName = (typeof libraryNames)[number];

export interface LuaOptions<Globals extends object = object> {
  /** The dialect. The default is `"5.4"`. */
  lua?: LuaVersion;
  /** The libraries to open. The default is `safeLibraries`, which is all but `io`, `debug`, `js` and `await`. */
  libraries?: readonly LibraryName[];
  /** Set after the libraries are opened, so that `undefined` removes a standard global. */
  globals?: Globals;
  /** What `require` finds: a string is Lua source, and any other value is the module itself. */
  modules?: Record<string, unknown>;
  /** `"live"` passes every plain object and array by reference, as `live` does. The default is `"copy"`. */
  objects?: "copy" | "live";
  /** Gets each line of output, without its end. The default is `console.log`. */
  print?: (line: string) => void;
  /** How many function calls, loop passes and pattern steps each call from JavaScript may take. */
  steps?: number;
  /** How long each call from JavaScript may run. Waits do not count. */
  milliseconds?: number;
  /** About how much each call from JavaScript may allocate, whether or not it is freed again. */
  bytes?: number;
  /** Lets the debug library reach all locals and upvalues, and call hooks, at a cost in speed. */
  reflect?: boolean;
  /** Compiles each chunk that has a name for a debugger. The default is on in a dev server, and while Node's inspector is open. */
  debug?: boolean;
  /** Files, processes and the environment, from `nodeHost()`. By default there are none. */
  host?: Host;
}

const isObject = (value: unknown) => typeof value === "object" && value !== null;

type Expectation = [description: string, test: (value: never) => unknown];

const positive: Expectation = ["a positive number", (value) => typeof value === "number" && value > 0];

const expectations: Record<keyof LuaOptions, Expectation> = {
  lua: ["a dialect", dialectOf],
  libraries: ["an array of names", Array.isArray],
  globals: ["an object", isObject],
  modules: ["an object", isObject],
  objects: ['"copy" or "live"', (value) => value === "copy" || value === "live"],
  print: ["a function", (value) => typeof value === "function"],
  steps: positive,
  milliseconds: positive,
  bytes: positive,
  debug: ["true or false", (value) => typeof value === "boolean"],
  reflect: ["true or false", (value) => typeof value === "boolean"],
  host: ["the result of nodeHost()", (value) => isObject(value) && "stdout" in value],
};

/** A misspelt `steps` must not pass for a state without a limit. */
export function checkOptions(options: LuaOptions): void {
  if (!isObject(options)) throw new TypeError("createLua expects an object of options");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(expectations, name)) {
      throw new TypeError(
        `unknown option "${name}": expected one of ${Object.keys(expectations).join(", ")}`,
      );
    }
    const [description, test] = expectations[name as keyof LuaOptions];
    if (value !== undefined && !test(value as never)) throw new TypeError(`"${name}" must be ${description}`);
  }
  for (const name of options.libraries ?? []) {
    if (!libraryNames.includes(name) && (name as string) !== "_G")
      throw new TypeError(`unknown library "${name}": expected one of ${libraryNames.join(", ")}`);
  }
}
