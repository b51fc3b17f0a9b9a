// Making, inspecting and closing coroutines.

import { SelfClosing } from "../../calls/closing.ts";
import { type Site, yieldableBit } from "../../calls/sites.ts";
import { Coroutine } from "../../coroutines/coroutine.ts";
import { abandon, leaveUnclosed } from "../../coroutines/resumption.ts";
import { fail } from "../../errors/errors.ts";
import type { Handler } from "../../errors/failure.ts";
import { traced } from "../../interop/traces.ts";
import { current } from "../../state.ts";
import { rawGet, rawSet } from "../../tables/raw-access.ts";
import * as uses from "../../uses.ts";
import type { LuaValue, Results, Status } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { rejectKind } from "../base/raw.ts";
import { slowPath } from "../slow-path.ts";

/** Real Lua keeps it in the registry. It counts as `normal` unless it is the one that runs. */
export function mainThread(): Coroutine {
  const { registry } = current.state;
  const slot = uses.lua55 && current.state.edition >= 5.5 ? 3 : 1;
  const known = rawGet(registry, slot);
  if (known instanceof Coroutine) return known;
  const thread = new Coroutine(undefined);
  thread.status = "normal";
  rawSet(registry, slot, thread);
  return thread;
}

export function checkCoroutine(args: Arguments): Coroutine {
  const value = args.get(1);
  return value instanceof Coroutine
    ? value
    : rejectKind(args, 1, current.state.hasIntegers ? "thread" : "coroutine");
}

function statusOf(coroutine: Coroutine): Status {
  // Only the main thread can be `normal` while no coroutine runs.
  return coroutine.status === "normal" && current.coroutine === undefined ? "running" : coroutine.status;
}

/** In 5.1 a coroutine cannot start with a library function. */
export function isBody(value: LuaValue): boolean {
  return (
    typeof value === "function" && !(current.state.version === "5.1" && current.state.natives.has(value))
  );
}

export function rejectBody(args: Arguments): never {
  return current.state.version === "5.1"
    ? args.reject(1, "Lua function expected")
    : args.rejectType(1, "function");
}

const keepStack: Handler = (failure, site) => {
  leaveUnclosed(failure, site);
  current.state.stacks?.keepRemains(site);
};

export function create(_site: Site, body: LuaValue): Results {
  const coroutine = new Coroutine(
    isBody(body) ? body : rejectBody(slowPath("coroutine.create", ...arguments)),
  );
  coroutine.handler = keepStack;
  return traced(coroutine);
}

export function status(_site: Site, value: LuaValue): Results {
  return statusOf(
    value instanceof Coroutine ? value : checkCoroutine(slowPath("coroutine.status", ...arguments)),
  );
}

export function running(): Results {
  const { coroutine, state } = current;
  return state.edition < 5.2 ? coroutine : [coroutine ?? mainThread(), coroutine === undefined];
}

export function isyieldable(site: Site): Results {
  if (arguments.length > 1 && current.state.edition >= 5.4) {
    const coroutine = checkCoroutine(slowPath("coroutine.isyieldable", ...arguments));
    if (coroutine !== current.coroutine) return coroutine !== mainThread();
  }
  return (site & yieldableBit) !== 0 && current.coroutine !== undefined;
}

export function close(site: Site): Results {
  if (
    uses.lua55 &&
    current.state.edition >= 5.5 &&
    (arguments.length < 2 || arguments[1] === (current.coroutine ?? mainThread()))
  ) {
    if (current.coroutine === undefined) fail(site, "cannot close main thread");
    // It unwinds up to the `resume` that is running it.
    throw new SelfClosing();
  }
  const coroutine = checkCoroutine(slowPath("coroutine.close", ...arguments));
  const state = statusOf(coroutine);
  if (state === "running" || state === "normal") fail(site, `cannot close a ${state} coroutine`);
  const failure = abandon(coroutine);
  return failure === undefined ? true : [false, failure.value];
}
