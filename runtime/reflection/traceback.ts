// Writes a stack the way each dialect's `debug.traceback` does.

import { type SiteInfo, shortSource } from "../calls/sites.ts";
import { current } from "../state.ts";
import * as uses from "../uses.ts";
import type { LuaFunction } from "../values/values.ts";
import { definitionOf, exportedFunctions, isSameFunction, nameAt } from "./definitions.ts";
import { lostCallers, unseen } from "./levels.ts";
import type { Level } from "./thread.ts";

type Exports = [name: string, func: LuaFunction][];

/** The name under which a module holds a function. 5.3 and 5.4 prefer it to the name by which it was called. */
function exportedName(level: Level, exports: Exports): string | undefined {
  const { position, activation, func } = level;
  const known = activation?.func ?? func;
  if (!known && !position) {
    // Of a library function that a module has called, only the spelling is known.
    const spelling = nameAt(level)?.[1];
    const namesakes = [...current.state.natives.values()].filter(
      (name) => name.split(".").at(-1) === spelling,
    );
    return namesakes.length === 1 ? namesakes[0] : undefined;
  }
  const matches = (candidate: LuaFunction) =>
    known ? candidate === known : position !== undefined && isSameFunction(definitionOf(candidate), position);
  return exports.find(([, candidate]) => matches(candidate))?.[0];
}

function describeDefinition({ chunk, owner }: SiteInfo): string {
  return owner === 0 ? "main chunk" : `function <${shortSource(chunk.source)}:${chunk.functions[owner][0]}>`;
}

function describeLevel(level: Level, exports: Exports): string {
  if (level === unseen) return "...";
  const { position } = level;
  const { edition, version } = current.state;
  const line = position && position.line > 0 ? `${position.line}:` : "";
  const place = position ? `${shortSource(position.chunk.source)}:${line}` : "[C]:";
  const [kind, name] = nameAt(level) ?? [];
  const isByExport = edition >= 5.3 || (edition === 5.2 && !position && name === undefined);
  const prefersCalled = uses.lua55 && edition >= 5.5 && name !== undefined;
  const exported = isByExport && !prefersCalled ? exportedName(level, exports) : undefined;
  const called = name === undefined ? undefined : `${edition < 5.3 ? "function" : kind} '${name}'`;
  const title = exported ? `function '${exported}'` : (called ?? (position && describeDefinition(position)));
  const text = version === "5.1" && !title ? `${place} ?` : `${place} in ${title ?? "?"}`;
  return edition >= 5.2 && level.tailCalls > 0 ? `${text}\n\t(...tail calls...)` : text;
}

/** How many levels of a long stack are shown before the gap, and after it. */
function shownLevels(start: number): [head: number, tail: number] {
  const { edition } = current.state;
  if (edition < 5.2) return [Math.max(0, 12 - start), 10];
  return [edition === 5.2 ? Math.max(0, 11 - start) : 10, 11];
}

/** The lines of a traceback from level `start` on, with its heading. */
export function describeStack(levels: Level[], start: number): string {
  const entries = levels.flatMap((level) => [
    level,
    ...new Array<undefined>(lostCallers(level)).fill(undefined),
  ]);
  const shown = start < 0 ? [] : entries.slice(start);
  const exports = exportedFunctions();
  const describe = (level: Level | undefined) => (level ? describeLevel(level, exports) : "(tail call): ?");
  const [head, tail] = shownLevels(start);
  const skipped = shown.length - head - tail;
  // 5.4 reports one level fewer than it leaves out.
  const gap = current.state.edition >= 5.4 ? `...\t(skipping ${skipped - 1} levels)` : "...";
  const lines =
    skipped > 1
      ? [...shown.slice(0, head).map(describe), gap, ...shown.slice(-tail).map(describe)]
      : shown.map(describe);
  return ["stack traceback:", ...lines].join("\n\t");
}
