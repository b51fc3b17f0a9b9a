// `error`, `assert`, `pcall` and `xpcall`.

import { callBack } from "../../calls/calls.ts";
import { isProtected, type Site, where, yieldableBit } from "../../calls/sites.ts";
import { awaitableSite } from "../../coroutines/resumption.ts";
import { keepingFrame } from "../../engine/tail-calls.ts";
import { blamedSite, raised, toFailure } from "../../errors/errors.ts";
import type { Failure, Handler } from "../../errors/failure.ts";
import { protectedCall } from "../../errors/protected-call.ts";
import { whereAt } from "../../errors/stack.ts";
import { toText } from "../../operators/concatenation.ts";
import { current } from "../../state.ts";
import * as uses from "../../uses.ts";
import { first, type LuaValue, none, type Results, truthy } from "../../values/values.ts";
import type { Arguments } from "../arguments.ts";
import { slowPath } from "../slow-path.ts";

/** The text of an error value that takes a position: a string, and before 5.3 a number too. */
export function messageText(value: LuaValue): string | undefined {
  return typeof value === "string" || (uses.olderDialects && !current.state.hasIntegers)
    ? toText(value)
    : undefined;
}

function failureOf(site: Site, value: LuaValue, levelArgument: LuaValue): Failure {
  const level = levelArgument === undefined ? 1 : slowPath("error", site, value, levelArgument).index(2);
  const text = level > 0 ? messageText(value) : undefined;
  return raised(text === undefined ? value : whereAt(site, level) + text, site);
}

export function error(site: Site, value: LuaValue, level: LuaValue): Results {
  // V8 notices that a function is hot only when it returns or loops. Once noticed, this one is inlined, and a throw
  // has a frame less to search, which saves a third of its time.
  for (let failure: Failure | undefined; ; failure = failureOf(site, value, level))
    if (failure) throw failure;
}

/** In a function that `pcall` has called, `error` gives its failure for that function to return. */
export function handBack(callerSite: Site, callee: LuaValue): LuaValue {
  return callee === error && isProtected(callerSite) ? (failureOf as never) : callee;
}

export function assert(_site: Site, condition: LuaValue, message: LuaValue): Results {
  if (condition !== undefined && condition !== false) {
    if (arguments.length === 2) return condition;
    if (arguments.length === 3) return [condition, message];
  }
  const args = slowPath("assert", ...arguments);
  if (truthy(condition)) return args.rest(1);
  throw failedAssertion(args);
}

function failedAssertion(args: Arguments): Failure {
  const { version } = current.state;
  if (version !== "5.2") args.any(1);
  const standard = "assertion failed!";
  const takesOnlyText = uses.olderDialects && (version === "5.1" || version === "5.2");
  const message = takesOnlyText ? args.string(2, standard) : args.count < 2 ? standard : args.get(2);
  const text = messageText(message);
  return raised(text === undefined ? message : where(blamedSite(args.site)) + text, args.site);
}

/** In 5.1 a coroutine cannot yield across a protected call. */
function crossableSite(site: Site): Site {
  return uses.olderDialects && (site & yieldableBit) !== 0 && current.state.version === "5.1"
    ? awaitableSite(site)
    : site;
}

export function pcall(site: Site, callee: LuaValue, ...values: LuaValue[]): Results {
  if (callee === undefined) slowPath("pcall", ...arguments).any(1);
  return keepingFrame(protectedCall(crossableSite(site), callee, values, undefined));
}

export function xpcall(site: Site, callee: LuaValue, handler: LuaValue, ...values: LuaValue[]): Results {
  const { version } = current.state;
  if (typeof handler !== "function") {
    const args = slowPath("xpcall", ...arguments);
    if (version === "5.1" || version === "5.2") args.any(2);
    else args.function(2);
  }
  const passed = version === "5.1" ? none : values;
  return keepingFrame(protectedCall(crossableSite(site), callee, passed, messageHandler(handler)));
}

/** An error in the handler goes to the same handler, until that is seen to lead nowhere. */
function messageHandler(handler: LuaValue): Handler {
  const deepest = uses.luajit && current.state.version === "jit" ? 0 : 200;
  let depth = 0;
  return (failure, site) => {
    if (typeof handler !== "function" || depth > deepest || (depth > 0 && failure.cause)) {
      failure.value = "error in error handling";
      return;
    }
    if (depth === 200) failure.value = "C stack overflow";
    const { raisedAt } = current;
    current.raisedAt = site;
    depth++;
    try {
      failure.value = first(callBack(handler, failure.value));
    } catch (thrown) {
      failure.value = toFailure(thrown).value;
    } finally {
      depth--;
      current.raisedAt = raisedAt;
    }
  };
}
