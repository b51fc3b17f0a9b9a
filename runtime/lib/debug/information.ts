// `debug.getinfo` and `debug.traceback`.

import { innermost } from "../../calls/call-chain.ts";
import { type Site, type SiteInfo, shortSource } from "../../calls/sites.ts";
import { toNumber } from "../../operators/arithmetic.ts";
import { toText } from "../../operators/concatenation.ts";
import { definitionOf, functionAt, isSameFunction, nameAt, outlineOf } from "../../reflection/definitions.ts";
import { heldBy } from "../../reflection/held-values.ts";
import { allLevels, type Inquiry, levelAt } from "../../reflection/levels.ts";
import { type Level, needsReflection, threadOf } from "../../reflection/thread.ts";
import { describeStack } from "../../reflection/traceback.ts";
import { current } from "../../state.ts";
import { rawSet } from "../../tables/raw-access.ts";
import { type Fields, record, Table } from "../../tables/table.ts";
import * as uses from "../../uses.ts";
import type { Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { yieldValues } from "../coroutine/switching.ts";
import { transferAt } from "./locals.ts";
import { inquiryFrom } from "./threads.ts";

function sourceFields(definition: SiteInfo | undefined, isLost: boolean): Fields {
  const source = definition?.chunk.source ?? (isLost ? "=(tail call)" : "=[C]");
  const [linedefined, lastlinedefined] = definition?.chunk.functions[definition.owner] ?? [-1, -1];
  const what = definition ? (definition.owner === 0 ? "main" : "Lua") : isLost ? "tail" : "C";
  return { source, short_src: shortSource(source), linedefined, lastlinedefined, what };
}

function signatureFields(definition: SiteInfo | undefined, { func }: Level): Fields {
  const { version, edition } = current.state;
  const signature = definition?.chunk.functions[definition.owner] ?? [0, 0, 0, 1, heldBy(func).length];
  const [, , nparams, isVararg, upvalues] = signature;
  const nups = edition < 5.2 && definition?.owner === 0 ? 0 : upvalues;
  return version === "5.1" ? { nups } : { nups, nparams, isvararg: isVararg === 1 };
}

function activeLines(site: Site, definition: SiteInfo): Table {
  const table = new Table();
  if (definition.chunk.isStripped) return table;
  const { lines } = outlineOf(definition) ?? needsReflection(site, "the field 'activelines'");
  for (const line of lines) rawSet(table, line, true);
  return table;
}

function extraArgumentsAt({ position }: Level): number {
  const { chain } = innermost;
  if (chain === undefined || position === undefined) return 0;
  return isSameFunction(definitionOf(chain.callee), position) ? chain.objects.length : 0;
}

function describe(inquiry: Inquiry, level: Level, options: string, isLost: boolean): Table {
  const { site, coroutine } = inquiry;
  const definition = level.position ?? (level.func && definitionOf(level.func));
  const [namewhat, name] = isLost ? ["", ""] : (options.includes("n") && nameAt(level)) || [""];
  const [ftransfer, values] = transferAt(threadOf(coroutine), level);
  const fields: Fields = {
    ...(options.includes("S") && sourceFields(definition, isLost)),
    ...(options.includes("l") && { currentline: level.position?.line ?? -1 }),
    ...(options.includes("u") && signatureFields(definition, level)),
    ...(options.includes("n") && { name, namewhat }),
    ...(options.includes("t") && { istailcall: level.tailCalls > 0 }),
    ...(uses.lua55 &&
      current.state.edition >= 5.5 &&
      options.includes("t") && { extraargs: extraArgumentsAt(level) }),
    ...(options.includes("r") && { ftransfer, ntransfer: values.length }),
    ...(options.includes("L") && definition && { activelines: activeLines(site, definition) }),
  };
  const info = record(Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)));
  if (!options.includes("f") || isLost) return info;
  const store = (value: unknown) =>
    Object.defineProperty(info, "func", { value, writable: true, enumerable: true, configurable: true });
  const func =
    level.func || level.activation || level.position?.owner === 0 ? functionAt(level, coroutine) : undefined;
  if (func) return store(func);
  // Most callers get this field only because they name no fields, so it is looked for when it is read.
  const get = () => functionAt(level, coroutine) ?? needsReflection(site, "the field 'func' of this level");
  return Object.defineProperty(info, "func", { get, set: store, configurable: true });
}

export function getinfo(site: Site): Results {
  const args = new Arguments("debug.getinfo", arguments);
  const [inquiry, position] = inquiryFrom(args);
  const { edition } = current.state;
  const usual = `flnSu${edition >= 5.2 ? "t" : ""}${edition >= 5.4 ? "r" : ""}`;
  const options = args.string(position + 1, usual);
  if (edition >= 5.4 && options[0] === ">") args.reject(position + 1, "invalid option '>'");
  const subject = args.get(position);
  let level: ReturnType<typeof levelAt>;
  if (typeof subject === "function") {
    level = { func: subject, tailCalls: 0 };
  } else {
    if (edition < 5.3 && toNumber(subject) === undefined) args.reject(position, "function or level expected");
    const number = args.index(position);
    level = number < 0 ? undefined : levelAt(inquiry, number, /[nt]/.test(options));
    if (level === undefined) return undefined;
    if (level === "unknown") needsReflection(site, `level ${number} of a compiled module`);
    if (number === 0 && level !== "lost") level = withInnermost(level, inquiry, getinfo);
  }
  if ([...options].some((option) => option !== "L" && !usual.includes(option)))
    args.reject(position + 1, "invalid option");
  return describe(inquiry, level === "lost" ? { tailCalls: 0 } : level, options, level === "lost");
}

/** Level 0 is the function that asks, or the one at which another thread has stopped. */
function withInnermost(level: Level, { coroutine }: Inquiry, asker: Level["func"]): Level {
  if (coroutine === current.coroutine) return { ...level, func: asker };
  return coroutine?.status === "suspended" ? { ...level, func: yieldValues } : level;
}

export function traceback(_site: Site): Results {
  const args = new Arguments("debug.traceback", arguments);
  const [inquiry, position] = inquiryFrom(args);
  const value = args.get(position);
  const message = toText(value);
  const isGiven = value !== undefined || (current.state.edition < 5.2 && args.count >= position);
  if (message === undefined && isGiven) return value;
  const start = args.index(position + 1, inquiry.coroutine === current.coroutine ? 1 : 0);
  const levels = allLevels(inquiry).map((level, number) =>
    number === 0 ? withInnermost(level, inquiry, traceback) : level,
  );
  return (message === undefined ? "" : `${message}\n`) + describeStack(levels, start);
}
