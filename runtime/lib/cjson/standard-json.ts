// Decodes text that is standard JSON, as nearly all is, with the engine's own parser.

import { current } from "../../state.ts";
import { rawSet } from "../../tables/raw-access.ts";
import { Table } from "../../tables/table.ts";
import type { LuaValue } from "../../values/values.ts";
import { encode } from "../utf8/encoding.ts";
import { createNull } from "./null.ts";

/** A pair of surrogates, or one code that is none. */
export const unicodeEscape =
  /\\u(?:([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})|(?![dD][89a-fA-F])([\da-fA-F]{4}))/y;
const anyEscape = /* @__PURE__ */ (() => new RegExp(`${unicodeEscape.source}|\\\\[u\\\\]`, "g"))();

/** The bytes that the groups of `unicodeEscape` stand for. */
export function escapedBytes(high: string, low: string, single: string | undefined): string {
  if (single !== undefined) return encode(Number.parseInt(single, 16));
  return encode(0x10000 + ((Number.parseInt(high, 16) & 0x3ff) << 10) + (Number.parseInt(low, 16) & 0x3ff));
}

/** The engine would give a code unit where Lua has UTF-8. A lone surrogate becomes an escape that it refuses. */
function rewriteEscape(whole: string, high: string, low: string, single: string | undefined): string {
  if (whole.length === 2) return whole === "\\u" ? "\\?" : whole;
  const bytes = escapedBytes(high, low, single);
  return bytes.length === 1 ? whole : bytes;
}

/** Gives nil if it is nested too deeply. */
function toLua(data: unknown, levelsLeft: number): LuaValue {
  if (typeof data === "number") return current.state.float(data);
  if (typeof data !== "object") return data as string | boolean;
  if (data === null) return current.state.part(createNull);
  if (levelsLeft === 0) return undefined;
  if (Array.isArray(data)) {
    const items: LuaValue[] = [undefined];
    for (let offset = 0; offset < data.length; offset++) {
      const item = toLua(data[offset], levelsLeft - 1);
      if (item === undefined) return undefined;
      items.push(item);
    }
    return new Table(items);
  }
  const table = new Table();
  for (const key in data) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in this form the engine makes the test for nothing.
    if (!Object.prototype.hasOwnProperty.call(data, key)) continue;
    const value = toLua(data[key as keyof object], levelsLeft - 1);
    if (value === undefined) return undefined;
    rawSet(table, key, value);
  }
  return table;
}

/** Gives nil for any other text, which the full decoder then accepts or explains. */
export function decodeStandard(text: string, maxDepth: number): LuaValue {
  let data: unknown;
  try {
    data = JSON.parse(text.includes("\\u") ? text.replace(anyEscape, rewriteEscape) : text);
  } catch {
    return undefined;
  }
  return toLua(data, maxDepth);
}
