// The environments of 5.1: `getfenv` and `setfenv`, and their namesakes in `debug`.

import type { ChunkInfo, Site } from "../../calls/sites.ts";
import { Coroutine } from "../../coroutines/coroutine.ts";
import { fail } from "../../errors/errors.ts";
import { definitionOf, functionAt } from "../../reflection/definitions.ts";
import { levelAt } from "../../reflection/levels.ts";
import { codeOf, type Loadable } from "../../reflection/main-function.ts";
import { type Level, needsReflection } from "../../reflection/thread.ts";
import { current, threadGlobals } from "../../state.ts";
import { fieldsOf, type Table } from "../../tables/table.ts";
import { type LuaValue, none, type Results, Userdata } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";

/** Those of library functions and userdata, which nothing but `debug.getfenv` ever reads. */
const idleEnvironments = () => new WeakMap<object, Table>();

/** A compiled function has an environment, and a library function has none. */
function environmentOf(func: Loadable): LuaValue {
  return func.λmain?.postponed ? func.λmain.environment : codeOf(func).λenv;
}

export function changeEnvironment(func: Loadable, environment: Table): void {
  if (func.λmain?.postponed) {
    func.λmain.environment = environment;
    return;
  }
  const chunk = definitionOf(func)?.chunk;
  if (chunk) chunk.hasOwnEnvironments = true;
  codeOf(func).λenv = environment;
}

function levelFrom(args: Arguments, fallback?: number): Level {
  const { site } = args;
  const subject = args.get(1);
  if (typeof subject === "function") return { func: subject, tailCalls: 0 };
  const number = args.index(1, fallback);
  if (number < 0) args.reject(1, "level must be non-negative");
  const level = levelAt({ site, coroutine: current.coroutine }, number) ?? args.reject(1, "invalid level");
  if (level === "lost") fail(site, `no function environment for tail call at level ${number}`);
  return level === "unknown" ? needsReflection(site, `level ${number} of a compiled module`) : level;
}

function isAlwaysGlobal(chunk: ChunkInfo): boolean {
  return !chunk.hasOwnEnvironments && threadGlobals() === fieldsOf(current.state.loaded)._G;
}

export function getfenv(site: Site): Results {
  const level = levelFrom(new Arguments("getfenv", arguments), 1);
  const { position } = level;
  if (position && !level.func && isAlwaysGlobal(position.chunk)) return threadGlobals();
  const func = functionAt(level, current.coroutine);
  if (position && !func) needsReflection(site, "reaching the environment of this level");
  return (func && environmentOf(func)) ?? threadGlobals();
}

function refuseChange(site: Site): never {
  return fail(site, "'setfenv' cannot change environment of given object");
}

export function setfenv(site: Site, subject: LuaValue): Results {
  const args = new Arguments("setfenv", arguments);
  const environment = args.table(2);
  const level = levelFrom(args);
  if (typeof subject !== "function" && args.index(1) === 0) {
    (current.coroutine ?? current.state).globals = environment;
    return none;
  }
  const func = functionAt(level, current.coroutine);
  if (level.position && !func) needsReflection(site, "changing the environment of this level");
  if (!func || environmentOf(func) === undefined) return refuseChange(site);
  changeEnvironment(func, environment);
  return func;
}

export function getAnyEnvironment(_site: Site): Results {
  const value = new Arguments("debug.getfenv", arguments).any(1);
  const { globals } = current.state;
  if (value instanceof Coroutine) return value.globals ?? globals;
  if (typeof value === "function")
    return environmentOf(value) ?? current.state.part(idleEnvironments).get(value) ?? globals;
  return value instanceof Userdata ? (current.state.part(idleEnvironments).get(value) ?? globals) : undefined;
}

export function setAnyEnvironment(site: Site, value: LuaValue): Results {
  const environment = new Arguments("debug.setfenv", arguments).table(2);
  if (value instanceof Coroutine) value.globals = environment;
  else if (typeof value === "function" && environmentOf(value)) changeEnvironment(value, environment);
  else if (typeof value === "function" || value instanceof Userdata)
    current.state.part(idleEnvironments).set(value, environment);
  else refuseChange(site);
  return value;
}
