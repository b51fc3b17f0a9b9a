// `debug.sethook` and `debug.gethook`.

import type { Site } from "../../calls/sites.ts";
import type { Coroutine } from "../../coroutines/coroutine.ts";
import { currentCollector } from "../../memory/polling.ts";
import { checkTraced, checkTracedCallee } from "../../reflection/hooks.ts";
import { allLevels } from "../../reflection/levels.ts";
import { threadOf } from "../../reflection/thread.ts";
import { current } from "../../state.ts";
import { rawSet } from "../../tables/raw-access.ts";
import { fieldsOf, record, Table } from "../../tables/table.ts";
import { type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { mainThread } from "../coroutine/lifecycle.ts";
import { inquiryFrom } from "./threads.ts";

/** 5.4 lists each thread's hook in a weak table of the registry. */
function register(coroutine: Coroutine | undefined, hook: LuaValue): void {
  const { edition, registry } = current.state;
  if (edition < 5.4) return;
  let hooks = fieldsOf(registry)._HOOKKEY;
  if (!(hooks instanceof Table)) {
    hooks = record({ __mode: "k" });
    hooks.λmeta = hooks;
    currentCollector().watchWeak(hooks);
    rawSet(registry, "_HOOKKEY", hooks);
  }
  rawSet(hooks, coroutine ?? mainThread(), hook);
}

export function sethook(site: Site): Results {
  const args = new Arguments("debug.sethook", arguments);
  const [inquiry, position] = inquiryFrom(args);
  const thread = threadOf(inquiry.coroutine);
  if (args.get(position) === undefined) {
    thread.hook = undefined;
    register(inquiry.coroutine, undefined);
    return none;
  }
  const letters = args.string(position + 1);
  const func = args.function(position);
  const count = args.index(position + 2, 0);
  register(inquiry.coroutine, func);
  const mask = ["c", "r", "l"].filter((letter) => letters.includes(letter)).join("");
  thread.hook = mask === "" && count <= 0 ? undefined : { func, mask, count, remaining: count };
  if (thread.hook === undefined || thread.event) return none;
  checkTracedCallee(site, thread, inquiry.coroutine?.body);
  checkTraced(site, thread, allLevels(inquiry).find((level) => level.position)?.position);
  return none;
}

export function gethook(_site: Site): Results {
  const [{ coroutine }] = inquiryFrom(new Arguments("debug.gethook", arguments));
  const { hook } = threadOf(coroutine);
  if (hook) return [hook.func, hook.mask, hook.count];
  return current.state.edition < 5.4 ? [undefined, "", 0] : undefined;
}
