// A value that may be held weakly.

import { WeakReference } from "../engine/weak-reference.ts";
import { Float, type LuaValue } from "../values/values.ts";

export type Held = LuaValue | WeakRef<object> | KeyedValue;

/** The value of a weak key, which is gone when the key is. An ephemeron's value is in a `WeakMap`. */
export class KeyedValue {
  declare readonly key: WeakRef<object>;
  declare readonly value: Held | WeakMap<object, LuaValue>;

  constructor(key: WeakRef<object>, value: Held | WeakMap<object, LuaValue>) {
    this.key = key;
    this.value = value;
  }

  deref(): LuaValue {
    const { value } = this;
    const key = this.key.deref();
    return key && (value instanceof WeakMap ? value.get(key) : strongly(value));
  }
}

/** Strings and numbers are values to Lua, and never leave a weak table. */
export function isCollectable(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && !(value instanceof Float));
}

export function weakly(value: LuaValue): Held {
  return isCollectable(value) ? new WeakReference(value) : value;
}

/** Nil once the object has been collected. */
export function strongly(held: Held): LuaValue {
  return held instanceof WeakReference || held instanceof KeyedValue ? (held.deref() as LuaValue) : held;
}
