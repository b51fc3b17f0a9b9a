// Which stretch of JavaScript came from which stretch of Lua, read from the source map.

import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";

/** A stretch ends where the next begins, less the white space between them. */
function stretch(line, column, end = line.length) {
  const text = line.text.slice(column, end).trimEnd();
  return { from: line.from + column, to: line.from + column + text.length, line: line.number };
}

/** Gives a `{ lua, javascript }` for each mapping. `lua` and `javascript` are CodeMirror's documents. */
export function pairsOf(map, lua, javascript) {
  const generated = decodedMappings(new TraceMap(map));
  const columnsByLine = new Map();
  for (const [, , line, column] of generated.flat())
    columnsByLine.set(line, (columnsByLine.get(line) ?? new Set()).add(column));
  const luaStretch = (line, column) => {
    const later = [...columnsByLine.get(line)].filter((other) => other > column);
    return stretch(lua.line(line + 1), column, Math.min(...later));
  };
  return generated.flatMap((segments, index) =>
    segments.flatMap(([start, , line, column], position) =>
      line === undefined || line >= lua.lines
        ? []
        : {
            lua: luaStretch(line, column),
            javascript: stretch(javascript.line(index + 1), start, segments[position + 1]?.[0]),
          },
    ),
  );
}

/** The pairs of the Lua that is pointed at on one side: `exact` for its token, and `around` for its whole line. */
export function pairsAt(pairs, side, line, offset) {
  if (line.text.trim() === "") return { around: [], exact: [] };
  const start = Math.max(offset, line.from + line.text.search(/\S/));
  const before = pairs.filter((pair) => pair[side].from <= start);
  const hit = before.reduce((best, pair) => (pair[side].from > best[side].from ? pair : best), before[0]);
  const around = pairs.filter(({ lua }) => lua.line === hit?.lua.line);
  return { around, exact: around.filter(({ lua }) => lua.from === hit.lua.from) };
}
