// Shows Lua's values as Lua, in the debuggers that can be taught to.

import { decodeText } from "../interop/text.ts";
import { toText } from "../operators/concatenation.ts";
import { rawGet, rawLength } from "../tables/raw-access.ts";
import { Table } from "../tables/table.ts";
import { nextKey } from "../tables/traversal.ts";
import { typeName } from "../values/type-name.ts";
import { Float, type LuaValue } from "../values/values.ts";

const describe = /* @__PURE__ */ Symbol.for("debug.description");
const entriesInSummary = 8;

function* entriesOf(table: Table): Generator<[label: string, value: LuaValue, isItem: boolean]> {
  const length = rawLength(table);
  let position = 0;
  for (let key = nextKey(table, undefined); key !== undefined; key = nextKey(table, key)) {
    const isName = typeof key === "string" && /^[A-Za-z_]\w*$/.test(key);
    yield [isName ? String(key) : `[${brief(key)}]`, rawGet(table, key), key === ++position && key <= length];
  }
}

function brief(value: LuaValue): string {
  if (typeof value === "string") return JSON.stringify(decodeText(value));
  if (typeof value === "boolean") return String(value);
  return value instanceof Table ? "{…}" : (toText(value) ?? typeName(value));
}

/** `{1, 2.0, name = "x"}` */
export function summary(value: LuaValue): string {
  if (!(value instanceof Table)) return brief(value);
  const parts: string[] = [];
  for (const [label, entry, isItem] of entriesOf(value)) {
    if (parts.length === entriesInSummary) return `{${parts.join(", ")}, …}`;
    parts.push(isItem ? brief(entry) : `${label} = ${brief(entry)}`);
  }
  return `{${parts.join(", ")}}`;
}

/** A table's entries under their labels, with text decoded. */
export function properties(value: LuaValue): Record<string, LuaValue> {
  const shown: Record<string, LuaValue> = Object.create(null);
  if (!(value instanceof Table)) return shown;
  for (const [label, entry] of entriesOf(value)) {
    let unique = label;
    for (let count = 2; unique in shown; count++) unique = `${label} #${count}`;
    shown[unique] = typeof entry === "string" ? decodeText(entry) : entry;
  }
  if (value.λmeta) shown["(metatable)"] = value.λmeta;
  return shown;
}

/** VS Code looks for two methods on a value, and a browser's DevTools for a global list of formatters. */
export function teachDebuggers(): void {
  if (describe in Table.prototype) return;
  for (const { prototype } of [Table, Float]) {
    for (const [key, show] of [
      [describe, summary],
      [Symbol.for("debug.properties"), properties],
    ] as const) {
      Object.defineProperty(prototype, key, {
        value(this: LuaValue) {
          return show(this);
        },
      });
    }
  }
  const row = ([label, object]: [string, LuaValue]) => ["div", {}, `${label} = `, ["object", { object }]];
  const formatter = {
    header: (value: unknown) =>
      value instanceof Table || value instanceof Float ? ["span", {}, summary(value)] : null,
    hasBody: (value: unknown) => value instanceof Table,
    body: (value: Table) => [
      "div",
      { style: "margin-left: 1em" },
      ...Object.entries(properties(value)).map(row),
    ],
  };
  const page = globalThis as { devtoolsFormatters?: unknown[] };
  page.devtoolsFormatters = [...(page.devtoolsFormatters ?? []), formatter];
}
