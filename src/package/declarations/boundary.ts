// The declarations of what the boundary adds to every module: the members of a function, and a package's helpers.

/** By name. A file has those that it mentions. */
export const boundaryTypes: Record<string, string> = {
  LuaFunction: `type LuaFunction<Call extends (...args: any) => any, All = [ReturnType<Call>]> = Call & {
  /** Gives all the results, where the plain call gives the first. */
  all(...args: Parameters<Call>): All;
  /** Lets the function wait for promises. */
  async(...args: Parameters<Call>): Promise<Awaited<ReturnType<Call>>>;
  /** Runs Lua's generic \`for\` on the results. A pass gives one value bare, and several as an array. */
  iterate(...args: Parameters<Call>): IterableIterator<
    ReturnType<Call> extends { all: unknown } & Iterable<infer Pass> ? Pass : any
  >;
  /** Calls the function until it gives nil. */
  [Symbol.iterator](): Iterator<
    any[] extends All ? any : All extends [infer First, ...infer Rest]
      ? Rest extends [] ? NonNullable<First> : [NonNullable<First>, ...Rest]
      : any
  >;
};`,
  LuaResults: `/** What \`multiple\` gives. */
type LuaResults<Values extends unknown[]> = { readonly values: Values };`,
};

const binary = "add sub mul div idiv mod pow band bor bxor shl shr concat";
const operators = (names: string, signature: string) =>
  names.split(" ").map((name) => `  ${name}${signature};`);

export const boundaryDeclarations: Record<string, string> = {
  LuaError: `/** What a function of this package throws. */
export declare class LuaError extends Error {
  /** The value that was raised. */
  readonly value: unknown;
}`,
  LimitError: `/** What stops an embedded Lua state that has reached a limit. */
export declare class LimitError extends Error {
  readonly limit: "steps" | "milliseconds" | "bytes";
}`,
  toJS: `/** A deep copy of a result, made of plain arrays and objects. */
export declare function toJS<Value>(value: Value): Value;`,
  toBytes: `/** The bytes of a string, also those that are not UTF-8. */
export declare function toBytes(text: string): Uint8Array;`,
  asObject: `/** A view of the same table that is an object, and neither a function nor an array. */
export declare function asObject<Value>(value: Value): Value;`,
  live: `/** Passes an object, an array or a \`Map\` to Lua by reference. */
export declare function live<Value>(value: Value): Value;`,
  multiple: `/** Returned by a function that Lua has called, it gives Lua several results. */
export declare function multiple<Values extends unknown[]>(...values: Values): { readonly values: Values };`,
  ops: [
    "/** Lua's operators, under the names of their metamethods. */",
    "export declare const ops: {",
    ...operators(binary, "(left: unknown, right: unknown): any"),
    ...operators("unm bnot len", "(operand: unknown): any"),
    ...operators("eq lt le", "(left: unknown, right: unknown): boolean"),
    "  index(table: unknown, key: unknown): any;",
    "  newindex(table: unknown, key: unknown, value: unknown): void;",
    "  call(callee: unknown, ...args: unknown[]): any;",
    "  /** `object:name(...args)` */",
    "  invoke(object: unknown, name: string, ...args: unknown[]): any;",
    "};",
  ].join("\n"),
};
