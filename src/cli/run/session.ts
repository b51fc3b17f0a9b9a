// Calls into Lua on behalf of the stand-alone interpreter, and reports what goes wrong.

import { describeSite, nativeSite, probeSite, type Site, shortSource } from "../../../runtime/calls/sites.ts";
import type { Handler } from "../../../runtime/errors/failure.ts";
import { protectedCall } from "../../../runtime/errors/protected-call.ts";
import { traceback } from "../../../runtime/errors/stack.ts";
import { toByteString } from "../../../runtime/host/node.ts";
import { attempt } from "../../../runtime/host/system-failure.ts";
import { bridgeOf } from "../../../runtime/interop/state-bridge.ts";
import type { Loaded } from "../../../runtime/lib/base/chunks.ts";
import { runTask } from "../../../runtime/lib/js/tasks.ts";
import { LoadedChunk, openEnvironment } from "../../../runtime/loading/loader.ts";
import { toText } from "../../../runtime/operators/concatenation.ts";
import type { Loadable } from "../../../runtime/reflection/main-function.ts";
import { current } from "../../../runtime/state.ts";
import { metamethod } from "../../../runtime/tables/metatables.ts";
import { typeName } from "../../../runtime/values/type-name.ts";
import { all, type LuaValue, none } from "../../../runtime/values/values.ts";
import { strongest } from "../../analysis/reflection/reflection.ts";
import { readableText } from "../../syntax/source.ts";
import { LuaSyntaxError, locateErrors } from "../../syntax/syntax-error.ts";
import { describeSyntaxError } from "../syntax-report.ts";
import { lookAhead } from "./look-ahead.ts";

function errorText(value: LuaValue): string {
  return toText(value) ?? `(error object is a ${typeName(value)} value)`;
}

/** Before 5.3 the interpreter says nothing of `error()`, which programs use to end with a failure. */
function isSilent(value: LuaValue): boolean {
  return value === undefined && !current.state.hasIntegers;
}

/** Adds a traceback to the message, unless the error value can describe itself. */
const explain: Handler = (failure, site) => {
  const { value } = failure;
  if (isSilent(value)) return;
  const describe = toText(value) === undefined ? metamethod(value, "__tostring") : undefined;
  const description = describe && all(protectedCall(nativeSite, describe, [value], undefined))[1];
  failure.value = toText(description) ?? traceback(site, errorText(value));
};

explain.escapes = true;

function describeLoadFailure({ message, cause, text, chunkName }: Exclude<Loaded, CallableFunction>): string {
  if (!(cause instanceof LuaSyntaxError) || text === undefined || chunkName === undefined) return message;
  try {
    return locateErrors(
      readableText(chunkName[0] === "@" ? chunkName.slice(1) : shortSource(chunkName)),
      text,
      () => {
        throw cause;
      },
    );
  } catch {
    return toByteString(describeSyntaxError(cause));
  }
}

/** Readies the state, and a main function that has yet to run. Gives whether it may await. */
function prepare(main: Loadable): boolean {
  const chunk = describeSite(main(probeSite) as Site)?.chunk;
  if (!(chunk instanceof LoadedChunk)) return false;
  const { requiresJs, reflection } = lookAhead(chunk.text, chunk.source.slice(1));
  current.state.leastReflection = strongest(current.state.leastReflection, reflection);
  if (reflection && main.λmain && !chunk.reflection) openEnvironment(main.λmain);
  return requiresJs;
}

export class Session {
  /** What each report starts with. */
  prefix = "moonlift: ";
  /** Present while a chunk is waiting for a promise. */
  waiting: Promise<void> | undefined;

  report(message: string): undefined {
    attempt(() => current.state.host.stderr.write(`${this.prefix}${message}\n`));
    return undefined;
  }

  /** Gives the results, or `undefined` after reporting an error. */
  call(callee: LuaValue, values: readonly LuaValue[] = none): readonly LuaValue[] | undefined {
    return this.conclude(all(protectedCall(nativeSite, callee, values, explain)));
  }

  private conclude([succeeded, ...results]: readonly LuaValue[]): readonly LuaValue[] | undefined {
    if (succeeded) return results;
    return isSilent(results[0]) ? undefined : this.report(errorText(results[0]));
  }

  /** A chunk that awaits goes on in the background, after any earlier one. Its error then ends the program. */
  private callAsTask(callee: LuaValue, values: readonly LuaValue[] = none): readonly LuaValue[] | undefined {
    const { state } = current;
    const start = () =>
      runTask(bridgeOf(state), (site) => protectedCall(site, callee, values, explain), none);
    const outcome = this.waiting?.then(start) ?? start();
    if (!(outcome instanceof Promise)) return this.conclude(outcome);
    const waiting = outcome.then((results) => {
      if (!this.conclude(results)) state.host.system?.exit(1, true);
      if (this.waiting === waiting) this.waiting = undefined;
    });
    this.waiting = waiting;
    return none;
  }

  run(loaded: Loaded, values?: readonly LuaValue[]): readonly LuaValue[] | undefined {
    if (typeof loaded !== "function") return this.report(describeLoadFailure(loaded));
    return prepare(loaded) || this.waiting ? this.callAsTask(loaded, values) : this.call(loaded, values);
  }
}
