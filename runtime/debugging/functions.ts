// Lua functions as a debugger needs them: each is one generator, in a wrapper that is on the ignore list.

import type { Site } from "../calls/sites.ts";
import { enter, type Frame, suspended } from "../coroutines/suspension.ts";
import type { Closure } from "../reflection/cells.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import type { LuaFunction, LuaValue, Results } from "../values/values.ts";
import { teachDebuggers } from "./display.ts";

/** The JavaScript names of a chunk's variables, and the Lua names of the function's upvalues if they are in cells. */
export type Names = [variables: string[], upvalues?: string[]];

/** What `yield*` gets from a call that has not yielded. */
class Finished {
  readonly done = true;
  readonly value: Results;

  constructor(value: Results) {
    this.value = value;
  }
  [Symbol.iterator]() {
    return this;
  }
  next() {
    return this;
  }
}

const unfinished = /* @__PURE__ */ Symbol("unfinished");

function* waitAt(site: Site): Frame {
  return yield site;
}

/**
 * `$`, the one variable of ours in a call. It also holds the temporaries: see src/lower/instrumentation/internals.ts.
 * src/debugging gives it the methods that evaluate Lua.
 */
export class Internals {
  readonly site: Site;
  readonly self: Closure;
  readonly names: Names;
  readonly state = current.state;
  /** The value of the expression that is being watched, once it has one. */
  value: unknown = undefined;

  constructor(site: Site, self: LuaFunction, names: Names) {
    this.site = site;
    this.self = self;
    this.names = names;
  }

  /** For `yield*`, which unlike a test for `suspended` is no branch to a coverage tool. */
  wait(results: Results, site: Site): object {
    return results === suspended ? waitAt(site) : new Finished(results);
  }

  // A statement works out its value while it destructures `$`. If that throws, the Lua frame itself calls `return`.

  [Symbol.iterator]() {
    return this;
  }
  next(): { value: Internals } {
    this.value = unfinished;
    return { value: this };
  }
  get kept(): unknown {
    const { value } = this;
    this.value = undefined;
    return value;
  }
  get return(): unknown {
    return current.alarm?.take(this.value === unfinished);
  }
}

/**
 * Makes a Lua function of the one generator in `holder`, whose key has given it its name.
 *
 * V8 takes the making of a generator object for a return, and then does not step into that function again until
 * it has entered another. `decoy` is that other: an empty generator that is not on the ignore list.
 */
export function debuggable(
  definition: Site,
  decoy: () => unknown,
  names: Names,
  holder: Record<string, (internals: Internals, ...values: LuaValue[]) => Frame>,
): LuaFunction {
  // Loaded code can name any helper, so this one is in every bundle that has the compiler.
  if (!uses.debugging) throw new Error("this bundle has no debug mode");
  teachDebuggers();
  const [body] = Object.values(holder);
  return function luaFunction(site, ...values) {
    // The probe site is written out, because that is how reflection tells a compiled function from any other.
    if (site === -1) return definition;
    const frame = body(new Internals(site, luaFunction, names), ...values);
    decoy();
    return enter(frame);
  };
}
