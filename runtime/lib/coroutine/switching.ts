// `resume`, `wrap` and `yield`.

import { type Site, yieldableBit } from "../../calls/sites.ts";
import { Coroutine } from "../../coroutines/coroutine.ts";
import {
  abandon,
  awaiting,
  leaveUnclosed,
  resume as run,
  suspend,
  suspendToAwait,
} from "../../coroutines/resumption.ts";
import { andThen } from "../../coroutines/suspension.ts";
import { fail, raise, toFailure } from "../../errors/errors.ts";
import type { Handler } from "../../errors/failure.ts";
import { succeeded } from "../../errors/protected-call.ts";
import { traced } from "../../interop/traces.ts";
import { holding } from "../../reflection/held-values.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { type LuaFunction, type LuaValue, none, type Results } from "../../values/values.ts";
import { messageText } from "../base/errors.ts";
import { slowPath } from "../slow-path.ts";
import { checkCoroutine, isBody, rejectBody } from "./lifecycle.ts";

/** Real Lua's limit on nested C calls, less the ones that run a script. */
const deepestNesting = 197;

function canResume(coroutine: Coroutine): boolean {
  const outer = current.coroutine;
  return coroutine.status === "suspended" && (outer === undefined || outer.depth < deepestNesting);
}

function whyNotResumable({ status }: Coroutine): string {
  const { version, edition } = current.state;
  if (status === "suspended") return "C stack overflow";
  if (status === "dead" || version === "5.1") return `cannot resume ${status} coroutine`;
  return `cannot resume ${edition < 5.2 ? "running" : "non-suspended"} coroutine`;
}

function list(...values: LuaValue[]): readonly LuaValue[] {
  return values;
}

/** One value travels bare. The list is copied only for more, so that the common cases allocate nothing. */
function pack(...values: LuaValue[]): Results {
  if (values.length === 1) return values[0];
  return values.length === 0 ? none : list(...values);
}

/** Stops the resumer too while a coroutine awaits a promise. Nothing else may resume it meanwhile. */
function passAwaitOn(site: Site, coroutine: Coroutine, resumer: LuaFunction, value?: LuaValue): Results {
  coroutine.status = "normal";
  return andThen((site & yieldableBit) !== 0 ? suspendToAwait() : none, () => {
    coroutine.status = "suspended";
    return resumer(site, value);
  });
}

export function resume(site: Site, value: LuaValue, ...values: LuaValue[]): Results {
  const coroutine =
    value instanceof Coroutine ? value : checkCoroutine(slowPath("coroutine.resume", ...arguments));
  if (!canResume(coroutine)) return [false, whyNotResumable(coroutine)];
  try {
    const results = run(coroutine, pack(...values));
    return results === awaiting ? passAwaitOn(site, coroutine, resume, coroutine) : succeeded(results);
  } catch (thrown) {
    return [false, toFailure(thrown).value];
  }
}

/** An error that ends a wrapped coroutine goes on in its resumer, and so escapes if that one's would. */
function ownHandler(coroutine: Coroutine): Handler {
  coroutine.handler = (coroutine.handler as Handler).bind(undefined);
  return coroutine.handler;
}

export function wrap(_site: Site, body: LuaValue): LuaFunction {
  const coroutine = new Coroutine(isBody(body) ? body : rejectBody(slowPath("coroutine.wrap", ...arguments)));
  coroutine.handler = leaveUnclosed;
  traced(coroutine);
  const handler = uses.debugging && current.alarm && ownHandler(coroutine);
  function wrapped(site: Site, ...values: LuaValue[]): Results {
    if (handler) handler.escapes = current.handler?.escapes;
    if (!canResume(coroutine)) fail(site, whyNotResumable(coroutine));
    try {
      const results = run(coroutine, pack(...values));
      return results === awaiting ? passAwaitOn(site, coroutine, wrapped) : results;
    } catch (thrown) {
      return propagate(site, coroutine, thrown);
    }
  }
  return holding(wrapped, () => [coroutine]);
}

function propagate(site: Site, coroutine: Coroutine, thrown: unknown): never {
  // Unless the coroutine has ended with it, the exception is this thread's own stack overflow, or an exit.
  if (thrown !== coroutine.failure) throw thrown;
  const { value } = toFailure(abandon(coroutine));
  const text = current.state.version === "jit" && typeof value !== "string" ? undefined : messageText(value);
  return text === undefined ? raise(value, site) : fail(site, text);
}

export function yieldValues(site: Site, ...values: LuaValue[]): Results {
  const canYield = (site & yieldableBit) !== 0 && current.coroutine !== undefined;
  return canYield ? suspend(pack(...values)) : refuseToYield(site);
}

function refuseToYield(site: Site): never {
  const { version } = current.state;
  if (version === "jit") return fail(site, "attempt to yield across C-call boundary");
  if (version === "5.1") return raise("attempt to yield across metamethod/C-call boundary", site);
  return raise(
    `attempt to yield ${current.coroutine ? "across a C-call boundary" : "from outside a coroutine"}`,
    site,
  );
}
