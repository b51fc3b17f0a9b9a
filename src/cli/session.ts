// Calls into Lua on behalf of the stand-alone interpreter, and reports what goes wrong.

import { toText } from "../../runtime/concatenation.ts";
import { attempt } from "../../runtime/host/host.ts";
import { toByteString } from "../../runtime/host/node.ts";
import type { Loaded } from "../../runtime/lib/base/chunks.ts";
import { metamethod } from "../../runtime/metatables.ts";
import { protectedCall } from "../../runtime/protected-call.ts";
import { nativeSite, shortSource } from "../../runtime/sites.ts";
import { traceback } from "../../runtime/stack.ts";
import { current, type Handler } from "../../runtime/state.ts";
import { all, type LuaValue, none, typeName } from "../../runtime/values.ts";
import { readableText } from "../syntax/source.ts";
import { LuaSyntaxError, locateErrors } from "../syntax/syntax-error.ts";
import { describeSyntaxError } from "./syntax-report.ts";

function errorText(value: LuaValue): string {
  return toText(value) ?? `(error object is a ${typeName(value)} value)`;
}

/** Adds a traceback to the message, unless the error value can describe itself. */
const explain: Handler = (failure, site) => {
  const { value } = failure;
  const describe = toText(value) === undefined ? metamethod(value, "__tostring") : undefined;
  const description = describe && all(protectedCall(nativeSite, describe, [value], undefined))[1];
  failure.value = toText(description) ?? traceback(site, errorText(value));
};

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

export class Session {
  /** What each report starts with. */
  prefix = "moonlift: ";

  report(message: string): undefined {
    attempt(() => current.state.host.stderr.write(`${this.prefix}${message}\n`));
    return undefined;
  }

  /** Gives the results, or `undefined` after reporting an error. */
  call(callee: LuaValue, values: readonly LuaValue[] = none): readonly LuaValue[] | undefined {
    const [succeeded, ...results] = all(protectedCall(nativeSite, callee, values, explain));
    return succeeded ? results : this.report(errorText(results[0]));
  }

  run(loaded: Loaded, values?: readonly LuaValue[]): readonly LuaValue[] | undefined {
    return typeof loaded === "function"
      ? this.call(loaded, values)
      : this.report(describeLoadFailure(loaded));
  }
}
