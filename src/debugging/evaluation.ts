// Evaluates Lua in a paused frame. Only JavaScript that the debugger runs there can see the frame's variables, so
// ``$.lua`count + 1` `` gives a piece of it for `eval`, which hands them over:
//
//     $.evaluate("count + 1", [["count", () => count, ($value) => count = $value]])

import { nativeSite } from "../../runtime/calls/sites.ts";
import { properties, summary } from "../../runtime/debugging/display.ts";
import type { Internals } from "../../runtime/debugging/functions.ts";
import { fail } from "../../runtime/errors/errors.ts";
import { protectedCall } from "../../runtime/errors/protected-call.ts";
import { HostObject } from "../../runtime/interop/host-object.ts";
import { LuaError } from "../../runtime/interop/lua-error.ts";
import { bridgeOf } from "../../runtime/interop/state-bridge.ts";
import { decodeText, encodeText } from "../../runtime/interop/text.ts";
import { loadChunk } from "../../runtime/loading/loader.ts";
import type { Cell } from "../../runtime/reflection/cells.ts";
import { index, setIndex } from "../../runtime/tables/indexing.ts";
import { rawSet } from "../../runtime/tables/raw-access.ts";
import { Table } from "../../runtime/tables/table.ts";
import { all, type LuaFunction, type LuaValue } from "../../runtime/values/values.ts";

type Accessor = [name: string, read: () => unknown, write: (value: LuaValue) => void];

/** `count$2` is a `count` that hides two others, and `new$` is `new`. */
const luaNameOf = (name: string) => (name === "$varargs" ? "..." : name.split("$")[0]);

export function evaluator(internals: Internals, text: string): string {
  const words = new Set(["_ENV", "...", ...(text.match(/\w+/g) ?? [])]);
  const names = [...internals.names[0], "$varargs"].filter((name) => !text || words.has(luaNameOf(name)));
  const accessors = names.map((name) => `["${name}", () => ${name}, ($value) => ${name} = $value]`);
  return `$.evaluate(${JSON.stringify(text)}, [${accessors.join(", ")}])`;
}

function isCell(value: unknown): value is Cell {
  return typeof value === "object" && value !== null && !(value instanceof Table) && "value" in value;
}

/** A variable may well hold the same text or number as `window.name` or `length`, so the global is changed to tell. */
function readsGlobal([name, read]: Accessor, value: unknown): boolean {
  if (!(name in globalThis) || value !== Reflect.get(globalThis, name)) return false;
  const original = Object.getOwnPropertyDescriptor(globalThis, name);
  const marker = Symbol();
  if (Object(value) === value || !original || !Reflect.defineProperty(globalThis, name, { value: marker }))
    return true;
  const isGlobal = read() === marker;
  Object.defineProperty(globalThis, name, original);
  return isGlobal;
}

/** Nothing if the variable is not in scope. The name may then stand for a JavaScript global, such as `top`. */
function cellOf(accessor: Accessor): Cell | undefined {
  const [, read, write] = accessor;
  let value: unknown;
  try {
    value = read();
  } catch {
    return undefined;
  }
  if (readsGlobal(accessor, value)) return undefined;
  if (isCell(value)) return value;
  return Object.defineProperty({} as Cell, "value", { get: read, set: write });
}

/** Of several variables with one Lua name, the last that is in scope hides the others. */
function visibleVariables(
  { names: [, upvalues = []], self }: Internals,
  accessors: Accessor[],
): Map<string, Cell> {
  const shared = upvalues.map((name, position) => [name, self.λup?.[position]] as const);
  const own = accessors.map((accessor) => [luaNameOf(accessor[0]), cellOf(accessor)] as const);
  return new Map([...shared, ...own].filter((entry): entry is [string, Cell] => entry[1] !== undefined));
}

/** A table of globals in which the frame's variables come first. */
function environmentOf({ names, self, state }: Internals, variables: Map<string, Cell>): Table {
  const globals = variables.get("_ENV")?.value ?? self.λenv ?? state.globals;
  const read: LuaFunction = (_site, _table, name) => {
    const variable = variables.get(name as string);
    const value = variable ? variable.value : index(nativeSite, globals, name);
    // The engine keeps an outer function's local for inner ones only if one of them uses it.
    if (value === undefined && !variable && names[0].some((other) => luaNameOf(other) === name))
      fail(nativeSite, `the local '${name}' is not in reach of this frame`);
    return value;
  };
  const write: LuaFunction = (_site, _table, name, value) => {
    const variable = variables.get(name as string);
    if (variable) variable.value = value;
    else setIndex(nativeSite, globals, name, value);
    return undefined;
  };
  const environment = new Table();
  environment.λmeta = new Table();
  rawSet(environment.λmeta, "__index", read);
  rawSet(environment.λmeta, "__newindex", write);
  return environment;
}

/** Beyond these, a table shows only its summary. */
const mostTables = 500;

/** A debugger shows an object by its `toStringTag`. Nil stays `undefined`, which a condition takes for false. */
function shown(entries: [label: string, value: LuaValue][]): Record<string, unknown> {
  const copies = new Map<LuaValue, Record<string, unknown>>();
  const show = (value: LuaValue): unknown => {
    if (typeof value === "string") return decodeText(value);
    if (value instanceof HostObject) return value.λobject;
    if (Object(value) !== value) return value;
    if (!copies.has(value))
      copies.set(value, Object.create({ __proto__: null, [Symbol.toStringTag]: summary(value) }));
    return copies.get(value);
  };
  const top = Object.fromEntries(entries.map(([label, value]) => [label, show(value)]));
  let count = 0;
  for (const [value, copy] of copies) {
    if (++count > mostTables) break;
    for (const [label, entry] of Object.entries(properties(value)))
      copy[label] = typeof entry === "string" ? entry : show(entry);
  }
  return top;
}

function run(internals: Internals, text: string, variables: Map<string, Cell>): readonly LuaValue[] {
  const environment = environmentOf(internals, variables);
  const load = (source: string) => loadChunk(source, source, environment);
  const expression = load(`return ${text}`);
  const chunk = typeof expression === "function" ? expression : load(text);
  if (typeof chunk !== "function") return [false, (expression as typeof chunk).message];
  return all(protectedCall(nativeSite, chunk, (variables.get("...")?.value ?? []) as LuaValue[], undefined));
}

/** Gives one result as it is, and several as an array. Without any text, it gives all the frame's variables. */
export function evaluate(internals: Internals, text: string, accessors: Accessor[]): unknown {
  const variables = visibleVariables(internals, accessors);
  if (text === "") {
    const named = [...variables].filter(([name]) => name !== "..." && name !== "_ENV");
    return shown(named.map(([name, { value }]) => [name, value]));
  }
  const [succeeded, ...results] = bridgeOf(internals.state).run(() =>
    run(internals, encodeText(text), variables),
  );
  const values = Object.values(shown(results.map((value, position) => [String(position), value])));
  if (succeeded) return values.length > 1 ? values : values[0];
  const message =
    typeof values[0] === "string" ? values[0].replace(/^\[string .*?"\]:\d+: /, "") : summary(results[0]);
  throw new LuaError(message, values[0]);
}
