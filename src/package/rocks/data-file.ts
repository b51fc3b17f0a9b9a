// Reads LuaRocks' files. Each is a Lua program, so it runs in a state that can reach nothing and cannot run for long.

import { LuaError } from "../../../runtime/interop/index.ts";
import { createLua } from "../../embed/create-lua.ts";
import { CommandError } from "../../files.ts";
import { printable } from "../../syntax/frame.ts";
import { type Inputs, shown } from "../inputs.ts";

const mostSteps = 1_000_000;

/** Gives the globals that the file sets. */
export function readDataFile(path: string, inputs: Inputs): unknown {
  const lua = createLua({ libraries: ["string"], steps: mostSteps });
  try {
    lua.run(inputs.read(path), { filename: shown(path) });
  } catch (error) {
    if (!(error instanceof LuaError)) throw error;
    throw new CommandError(`cannot read ${shown(path)}: ${printable(error.message)}`);
  }
  return lua.globals;
}

export function field(table: unknown, ...keys: string[]): unknown {
  return keys.reduce(
    (inner, key) => (typeof inner === "object" ? Reflect.get(Object(inner), key) : undefined),
    table,
  );
}

/** With Lua's keys, so the items of a list count from 1. What is no table has none. */
export function entriesOf(table: unknown): [key: string | number, value: unknown][] {
  if (Array.isArray(table)) return Array.from(table, (value, index) => [index + 1, value]);
  const entries = Object.entries(typeof table === "object" ? Object(table) : {});
  return entries.map(([key, value]) => [/^\d+$/.test(key) ? Number(key) : key, value]);
}

/** On one line. */
export function textOf(value: unknown): string | undefined {
  return (typeof value === "string" && value.trim().replace(/\s+/g, " ")) || undefined;
}

export function textsOf(table: unknown): string[] {
  return entriesOf(table).flatMap(([key, value]) => (typeof key === "number" && textOf(value)) || []);
}
