// A value that may be held weakly.

import { Float, type LuaValue } from "../values/values.ts";

export type Held = LuaValue | WeakRef<object>;

/** Strings and numbers are values to Lua, and never leave a weak table. */
export function isCollectable(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && !(value instanceof Float));
}

export function weakly(value: LuaValue): Held {
  return isCollectable(value) ? new WeakRef(value) : value;
}

/** Nil once the object has been collected. */
export function strongly(held: Held): LuaValue {
  return held instanceof WeakRef ? (held.deref() as LuaValue) : held;
}
