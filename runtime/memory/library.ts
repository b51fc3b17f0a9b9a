// `collectgarbage`, `gcinfo` and `newproxy`.

import type { Site } from "../calls/sites.ts";
import { Arguments } from "../lib/arguments.ts";
import { current } from "../state.ts";
import { Table } from "../tables/table.ts";
import * as uses from "../uses.ts";
import { type LuaValue, type Results, truthy, Userdata } from "../values/values.ts";
import type { Collector } from "./collector.ts";
import { exchangeParameter } from "./parameters.ts";
import { currentCollector } from "./polling.ts";

const commonOptions = "collect count step stop restart setpause setstepmul";
const moreOptions = {
  "5.1": "",
  jit: " isrunning",
  "5.2": " isrunning incremental generational setmajorinc",
  "5.3": " isrunning",
  "5.4": " isrunning incremental generational",
};

/** The engine cannot collect in parts, so steps add up to a whole collection: this many kilobytes, or more. */
const shortestCycle = 1000;
/** In generational mode each step is a collection. Past this many, they are paced: a game steps in every frame. */
const unpacedSteps = 50;

function step(collector: Collector, kilobytes: number): boolean {
  collector.stepped += Math.max(kilobytes, 1);
  const isWhole =
    collector.mode === "generational" && (collector.wholeSteps++ < unpacedSteps || collector.hasRested());
  const isComplete = isWhole || collector.stepped >= Math.max(shortestCycle, collector.lastSize / 10240);
  if (isComplete) collector.collectOnRequest();
  return isComplete;
}

function count(collector: Collector): Results {
  const bytes = collector.size();
  const kilobytes = current.state.float(bytes / 1024);
  return current.state.edition === 5.2 ? [kilobytes, bytes % 1024] : kilobytes;
}

function exchange(collector: Collector, name: keyof Collector["parameters"], value: number): number {
  const previous = collector.parameters[name];
  // 5.4 keeps a quarter of the value in a byte.
  const { edition } = current.state;
  const least = edition === 5.3 && name === "setstepmul" ? 40 : -Infinity;
  collector.parameters[name] = edition >= 5.4 ? ((value / 4) & 255) * 4 : Math.max(value | 0, least);
  return previous;
}

function switchMode(collector: Collector, mode: string, args: Arguments): Results {
  const previous = collector.mode;
  collector.mode = mode;
  if (current.state.edition < 5.4) return 0;
  if (uses.lua55 && current.state.edition >= 5.5) return previous;
  const [pause, multiplier] = [args.index(2, 0), args.index(3, 0)];
  if (mode === "incremental" && pause !== 0) exchange(collector, "setpause", pause);
  if (mode === "incremental" && multiplier !== 0) exchange(collector, "setstepmul", multiplier);
  return previous;
}

export function collectgarbage(_site: Site): Results {
  const args = new Arguments("collectgarbage", arguments);
  const { version, edition } = current.state;
  const options =
    uses.lua55 && edition >= 5.5
      ? "collect count step stop restart isrunning incremental generational param"
      : commonOptions + moreOptions[version as keyof typeof moreOptions];
  const option = args.option(1, options.split(" "), "collect");
  if (uses.lua55 && option === "param") return exchangeParameter(args);
  const collector = currentCollector();
  if (edition >= 5.4 && collector.finalizers.isRunning) return undefined;
  switch (option) {
    case "count":
      return count(collector);
    case "step":
      // 5.5 counts bytes.
      return step(collector, uses.lua55 && edition >= 5.5 ? args.index(2, 0) / 1024 : args.index(2, 0));
    case "isrunning":
      return !collector.isStopped;
    case "incremental":
    case "generational":
      return switchMode(collector, option, args);
    case "setpause":
    case "setstepmul":
    case "setmajorinc":
      return exchange(collector, option, args.index(2, 0));
    case "collect":
      // In 5.1, being stopped is only a threshold that each collection sets anew.
      if (edition < 5.2) collector.isStopped = false;
      collector.collectOnRequest();
      return 0;
    default:
      collector.isStopped = option === "stop";
      return 0;
  }
}

export function gcinfo(): Results {
  return Math.floor(currentCollector().size() / 1024);
}

export function newproxy(_site: Site, model: LuaValue): Results {
  if (!truthy(model)) return new Userdata();
  const isProxy = model instanceof Userdata && model.constructor === Userdata;
  const metatable = model === true ? new Table() : isProxy ? model.metatable : undefined;
  if (metatable === undefined)
    return new Arguments("newproxy", arguments).reject(1, "boolean or proxy expected");
  const proxy = new Userdata(metatable);
  // Its `__gc` can only come later.
  currentCollector().watchFinalizable(proxy);
  return proxy;
}
