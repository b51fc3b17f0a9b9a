// A Lua error as JavaScript sees it.

const brand = /* @__PURE__ */ Symbol.for("moonlift.error");

export class LuaError extends Error {
  /** What was given to `error`, converted like any other value. */
  declare readonly value: unknown;

  constructor(message: string, value?: unknown) {
    super(message);
    Object.defineProperties(this, {
      name: { value: "LuaError", writable: true, configurable: true },
      // Node prints enumerable fields, and a string would only repeat the message.
      value: { value, enumerable: typeof value !== "string" },
      [brand]: { value: true },
    });
  }

  /** Each built package has its own copy of this class, and all of them recognise each other's errors. */
  static override [Symbol.hasInstance](candidate: unknown): boolean {
    // biome-ignore-start lint/complexity/noThisInStatic: naming the class here would make bundlers rename it
    const isSubclass = Object.getPrototypeOf(this) !== Error;
    return isSubclass ? super[Symbol.hasInstance](candidate) : brand in Object(candidate);
    // biome-ignore-end lint/complexity/noThisInStatic: see above
  }
}
