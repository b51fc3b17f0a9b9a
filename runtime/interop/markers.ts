// `live` and `multiple`, which tell the boundary how a value is to cross. Every copy of the runtime knows their keys.

export const viewKey = /* @__PURE__ */ Symbol.for("moonlift.view");
export const liveKey = /* @__PURE__ */ Symbol.for("moonlift.live");
export const multipleKey = /* @__PURE__ */ Symbol.for("moonlift.multiple");

export type Marked = { [viewKey]?: object; [liveKey]?: object; [multipleKey]?: unknown[] };

const standIns = /* @__PURE__ */ new WeakMap<object, object>();

/** A `Map` or a class with private fields would not know a proxy for itself, so its methods get the real one. */
const forwarding: ProxyHandler<object> = {
  get(target, key) {
    if (key === liveKey) return target;
    const value = Reflect.get(target, key);
    const isMethod = typeof value === "function" && key !== "constructor" && !Object.hasOwn(target, key);
    return isMethod ? value.bind(target) : value;
  },
  set: (target, key, value) => Reflect.set(target, key, value),
};

/** Passes an object, an array or a `Map` to Lua by reference. JavaScript can use the result as the value itself. */
export function live<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null || (value as Marked)[liveKey] || (value as Marked)[viewKey])
    return value;
  if (!standIns.has(value)) standIns.set(value, new Proxy(value, forwarding));
  return standIns.get(value) as Value;
}

/** Several results for Lua. */
export class Multiple<Values extends unknown[] = unknown[]> {
  declare readonly values: Values;

  constructor(values: Values) {
    Object.assign(this, { values, [multipleKey]: values });
  }
}

/** Returned by a function that Lua has called, it gives Lua several results. */
export function multiple<Values extends unknown[]>(...values: Values): Multiple<Values> {
  return new Multiple(values);
}
