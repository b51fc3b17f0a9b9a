// What code that was compiled for a debugger needs: functions that can be stepped into, and values that read as Lua.

import type { Site } from "../calls/sites.ts";
import { enter, type Frame } from "../coroutines/suspension.ts";
import { toText } from "../operators/concatenation.ts";
import { rawGet, rawLength } from "../tables/raw-access.ts";
import { Table } from "../tables/table.ts";
import { nextKey } from "../tables/traversal.ts";
import { typeName } from "../values/type-name.ts";
import { Float, type LuaFunction, type LuaValue } from "../values/values.ts";

type Body = (self: LuaFunction, site: Site, ...values: LuaValue[]) => Frame;

/**
 * Makes a Lua function of the one generator in `holder`, whose key has given it its name. The wrapper is here,
 * on the ignore list, so that a step into the function lands on its first statement.
 *
 * V8 takes the making of a generator object for a return, and then does not step into that function again until
 * it has entered another. `decoy` is that other: an empty generator that is not on the ignore list.
 */
export function steppable(definition: Site, decoy: () => unknown, holder: Record<string, Body>): LuaFunction {
  if (!(describe in Table.prototype)) teachDebuggers();
  const [body] = Object.values(holder);
  return function luaFunction(site, ...values) {
    // The probe site is written out, because that is how reflection tells a compiled function from any other.
    if (site === -1) return definition;
    const frame = body(luaFunction, site, ...values);
    decoy();
    return enter(frame);
  };
}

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
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "boolean") return String(value);
  return value instanceof Table ? "{…}" : (toText(value) ?? typeName(value));
}

/** `{1, 2.0, name = "x"}` */
function summary(value: LuaValue): string {
  if (!(value instanceof Table)) return brief(value);
  const parts: string[] = [];
  for (const [label, entry, isItem] of entriesOf(value)) {
    if (parts.length === entriesInSummary) return `{${parts.join(", ")}, …}`;
    parts.push(isItem ? brief(entry) : `${label} = ${brief(entry)}`);
  }
  return `{${parts.join(", ")}}`;
}

function properties(value: LuaValue): Record<string, LuaValue> {
  const shown: Record<string, LuaValue> = Object.create(null);
  if (!(value instanceof Table)) return shown;
  for (const [label, entry] of entriesOf(value)) {
    let unique = label;
    for (let count = 2; unique in shown; count++) unique = `${label} #${count}`;
    shown[unique] = entry;
  }
  if (value.λmeta) shown["(metatable)"] = value.λmeta;
  return shown;
}

/** VS Code looks for two methods on a value, and a browser's DevTools for a global list of formatters. */
function teachDebuggers(): void {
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
