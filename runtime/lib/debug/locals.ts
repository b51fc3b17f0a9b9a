// `debug.getlocal` and `debug.setlocal`.

import type { Site } from "../../calls/sites.ts";
import type { Cell } from "../../reflection/cells.ts";
import { definitionOf, outlineOf } from "../../reflection/definitions.ts";
import { type Inquiry, levelAt } from "../../reflection/levels.ts";
import { type Level, needsReflection, type Thread, threadOf } from "../../reflection/thread.ts";
import { current } from "../../state.ts";
import { type LuaValue, none, type Results } from "../../values/values.ts";
import { Arguments } from "../arguments.ts";
import { inquiryFrom } from "./threads.ts";

/** The values that a hook's subject is being called with or is returning, and the local that holds the first. */
export function transferAt(
  { event, top }: Thread,
  level: Level,
): [first: number, values: readonly LuaValue[]] {
  if (event === undefined || event.transferred.length === 0) return [0, none];
  if (event.native) return level.func === event.native.func ? [1, event.transferred] : [0, none];
  let subject = top;
  while (subject && !subject.isHook) subject = subject.parent;
  if (level.activation === undefined || level.activation !== subject?.parent) return [0, none];
  return [event.isReturn ? level.activation.count + 1 : 1, event.transferred];
}

/** `(vararg)` in 5.4, and `(*vararg)` before. */
function unnamed(kind: string): string {
  return current.state.edition < 5.4 ? `(*${kind.replace("C ", "")})` : `(${kind})`;
}

function elementOf(values: LuaValue[], index: number): Cell {
  return {
    get value() {
      return values[index];
    },
    set value(value) {
      values[index] = value;
    },
  };
}

function findLocal(
  args: Arguments,
  inquiry: Inquiry,
  position: number,
): [name: string, cell: Cell] | undefined {
  const number = args.index(position);
  const slot = args.index(position + 1);
  const level = (number >= 0 && levelAt(inquiry, number)) || args.reject(position, "level out of range");
  if (level === "lost") return undefined;
  if (level === "unknown" || (level.position && !level.activation))
    return needsReflection(args.site, "reaching the locals of this function");
  const { activation } = level;
  if (activation && slot < 0 && current.state.version !== "5.1") {
    const { varargs } = activation;
    return -slot <= varargs.length ? [unnamed("vararg"), elementOf(varargs, -slot - 1)] : undefined;
  }
  if (activation && slot > 0 && slot <= activation.count) {
    const name = level.position?.chunk.isStripped ? unnamed("temporary") : activation.names[slot - 1];
    return [name, activation.locals[slot - 1]];
  }
  const isAsker = number === 0 && inquiry.coroutine === current.coroutine;
  const [first, values] = isAsker ? [1, args.rest(1)] : transferAt(threadOf(inquiry.coroutine), level);
  if (slot < first || slot >= first + values.length) return undefined;
  return [unnamed(activation ? "temporary" : "C temporary"), { value: values[slot - first] }];
}

export function getlocal(site: Site): Results {
  const args = new Arguments("debug.getlocal", arguments);
  const [inquiry, position] = inquiryFrom(args);
  const subject = args.get(position);
  if (typeof subject !== "function" || current.state.version === "5.1") {
    const local = findLocal(args, inquiry, position);
    return local && [local[0], local[1].value];
  }
  const slot = args.index(position + 1);
  const definition = definitionOf(subject);
  if (definition === undefined || definition.chunk.isStripped) return undefined;
  return (outlineOf(definition) ?? needsReflection(site, "naming parameters")).parameters[slot - 1];
}

export function setlocal(_site: Site): Results {
  const args = new Arguments("debug.setlocal", arguments);
  const [inquiry, position] = inquiryFrom(args);
  const local = findLocal(args, inquiry, position);
  const value = args.any(position + 2);
  if (local) local[1].value = value;
  return local?.[0];
}
