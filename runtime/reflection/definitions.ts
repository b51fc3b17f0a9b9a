// What can be learnt of a function from the function alone, and of a level's function from the level.

import {
  type ChunkInfo,
  describeSite,
  type Outline,
  probeSite,
  type Site,
  type SiteInfo,
} from "../calls/sites.ts";
import type { Coroutine } from "../coroutines/coroutine.ts";
import { calledAs } from "../lib/arguments.ts";
import type { Inspection } from "../loading/compiler-contract.ts";
import { current } from "../state.ts";
import { rawGet } from "../tables/raw-access.ts";
import { Table } from "../tables/table.ts";
import { keysOf } from "../tables/traversal.ts";
import type { LuaFunction, LuaValue } from "../values/values.ts";
import type { Closure } from "./cells.ts";
import { codeOf, type RunnableChunk } from "./main-function.ts";
import type { Level } from "./thread.ts";

const definitions = new WeakMap<LuaFunction, SiteInfo | undefined>();

/** Only a compiled function compares its first parameter with the probe site. Any other would simply run. */
function answersProbe(func: LuaFunction): boolean {
  const code = Function.prototype.toString.call(func);
  const site = /^function\b[^(]*\(([\w$]+)/.exec(code)?.[1].replaceAll("$", "\\$");
  return (
    site !== undefined && new RegExp(`[^\\w$.](${site} ?[!=]==? ?-1\\b|-1 ?[!=]==? ?${site})`).test(code)
  );
}

/** Where a function was defined. A library function was not. */
export function definitionOf(func: Closure): SiteInfo | undefined {
  const code = codeOf(func);
  if (definitions.has(code)) return definitions.get(code);
  const isCompiled = code.λup !== undefined || answersProbe(code);
  const definition = isCompiled ? describeSite(code(probeSite) as Site) : undefined;
  definitions.set(code, definition);
  return definition;
}

const inspections = new WeakMap<ChunkInfo, Inspection>();

/** Reads a chunk's source again, if the program has both the source and the compiler. */
export function inspect(chunk: ChunkInfo): Inspection | undefined {
  const { compiler, version } = current.state;
  if (chunk.text === undefined || compiler === undefined) return undefined;
  if (!inspections.has(chunk)) inspections.set(chunk, compiler.inspect(chunk.text, version));
  return inspections.get(chunk);
}

export function outlineOf({ chunk, owner }: SiteInfo): Outline | undefined {
  return chunk.outlines?.[owner] ?? inspect(chunk)?.outline(owner);
}

function namedValues(table: Table): [string, LuaValue][] {
  return keysOf(table).flatMap<[string, LuaValue]>((key) =>
    typeof key === "string" ? [[key, rawGet(table, key)]] : [],
  );
}

/** Each function that a loaded module holds, or is, under a name such as `string.rep`. Globals come first. */
export function exportedFunctions(): [name: string, func: LuaFunction][] {
  const found: [string, LuaFunction][] = [];
  for (const [name, module] of namedValues(current.state.loaded)) {
    if (typeof module === "function") found.push([name, module]);
    if (!(module instanceof Table)) continue;
    for (const [key, value] of namedValues(module))
      if (typeof value === "function") found.push([name === "_G" ? key : `${name}.${key}`, value]);
  }
  return found;
}

export function isSameFunction(left: SiteInfo | undefined, right: SiteInfo): boolean {
  return left?.chunk === right.chunk && left.owner === right.owner;
}

/** The function that runs at a level, if that can be told for certain. */
export function functionAt(level: Level, coroutine: Coroutine | undefined): LuaFunction | undefined {
  const known: Closure | undefined = level.activation?.func ?? level.func;
  if (known) return known.λouter ?? known;
  const { position } = level;
  if (position === undefined) return undefined;
  const { runs }: Partial<RunnableChunk> = position.chunk;
  const main = runs?.in(coroutine);
  if (position.owner === 0) return main?.func;
  // A definition that has run only once has made only one closure, which a module may hold.
  if (runs?.count !== 1 || !outlineOf(position)?.isUnique) return undefined;
  return exportedFunctions().find(([, func]) => isSameFunction(definitionOf(func), position))?.[1];
}

/** How the caller spelled the function, such as `["method", "rep"]`. */
export function nameAt(level: Level): [string, string] | undefined {
  const { role, calledFrom, tailCalls, position } = level;
  const { edition, version } = current.state;
  // 5.3 gives the name that is meant for a finalizer to the function below it.
  if (level.isInterrupted && edition === 5.3) return ["metamethod", "__gc"];
  if (role === "hook") return edition < 5.3 ? undefined : ["hook", "?"];
  if (role === "finalizer") return edition < 5.4 ? undefined : ["metamethod", "__gc"];
  if (calledFrom === undefined || (position && tailCalls > 0 && version !== "jit")) return undefined;
  const operation = describeSite(calledFrom)?.operation ?? "call";
  const isOperator = !["call", "tail", "iterate"].includes(operation);
  return version === "jit" && isOperator ? ["metamethod", `__${operation}`] : calledAs(calledFrom);
}
