// The dialects of Lua, as data.

import { type LuaVersion, luaVersions } from "../../runtime/versions.ts";

export interface Dialect {
  version: LuaVersion;
  /** The version as a number to compare with, for details that have no name of their own. LuaJIT is 5.1. */
  edition: number;
  /** An integer subtype, with `//` and the bitwise operators. */
  hasIntegers: boolean;
  /** Globals are fields of `_ENV`. */
  hasEnvironmentVariable: boolean;
  /** The attributes `<const>` and `<close>`. */
  hasClose: boolean;
  /** `global` declarations, and an attribute in front of a list of names. `global` is still a valid name. */
  hasGlobalDeclarations: boolean;
  /** `function (...name)` */
  hasNamedVarargs: boolean;
  /** The first variable of a `for` loop cannot be assigned. */
  hasReadOnlyControl: boolean;
  /** `1LL` and `1ULL`, which give boxed 64-bit integers. */
  hasBoxedIntegers: boolean;
  /** `goto` and labels. Under LuaJIT `goto` is still a valid name. */
  hasGoto: boolean;
  /** A vararg function has an implicit local `arg`. */
  hasArgTable: boolean;
  /**
   * The grammar of 5.1: there is no empty statement, `break` ends its block, and the parenthesis of a call
   * cannot start a line.
   */
  hasOldGrammar: boolean;
  /** Whether a call is on the line at which its expression starts, and not on that of its arguments. */
  callsAtStart: boolean;
  /** The escapes `\x` and `\z`. With them, an unknown escape became an error. */
  hasHexEscapes: boolean;
  /** The largest value of a `\u{}` escape, or 0 where there is none. */
  maxCodePoint: number;
  /** The keys with which one instruction indexes an upvalue. With any other, the upvalue is read beforehand. */
  upvalueKeys: "none" | "any" | "short strings";
  /** Whether the limit on locals counts their registers, so that it is known only once constants are folded. */
  limitsLocalRegisters: boolean;
  maxUpvalues: number;
  maxRegisters: number;
  /** How deep statements and expressions nest in a script. */
  maxLevels: number;
}

const lua51: Dialect = {
  version: "5.1",
  edition: 5.1,
  hasIntegers: false,
  hasEnvironmentVariable: false,
  hasClose: false,
  hasGlobalDeclarations: false,
  hasNamedVarargs: false,
  hasReadOnlyControl: false,
  hasBoxedIntegers: false,
  hasGoto: false,
  hasArgTable: true,
  hasOldGrammar: true,
  callsAtStart: false,
  hasHexEscapes: false,
  maxCodePoint: 0,
  upvalueKeys: "none",
  limitsLocalRegisters: false,
  maxUpvalues: 60,
  maxRegisters: 249,
  maxLevels: 199,
};

const lua52: Dialect = {
  ...lua51,
  version: "5.2",
  edition: 5.2,
  hasEnvironmentVariable: true,
  hasGoto: true,
  hasArgTable: false,
  hasOldGrammar: false,
  callsAtStart: true,
  hasHexEscapes: true,
  upvalueKeys: "any",
  maxUpvalues: 255,
};

const lua53: Dialect = {
  ...lua52,
  version: "5.3",
  edition: 5.3,
  hasIntegers: true,
  maxCodePoint: 0x10ffff,
  maxRegisters: 254,
};

const lua54: Dialect = {
  ...lua53,
  version: "5.4",
  edition: 5.4,
  hasClose: true,
  callsAtStart: false,
  maxCodePoint: 0x7fffffff,
  upvalueKeys: "short strings",
  maxLevels: 198,
};

const lua55: Dialect = {
  ...lua54,
  version: "5.5",
  edition: 5.5,
  hasGlobalDeclarations: true,
  hasNamedVarargs: true,
  hasReadOnlyControl: true,
  limitsLocalRegisters: true,
  maxRegisters: 255,
};

const luajit: Dialect = {
  ...lua51,
  version: "jit",
  hasBoxedIntegers: true,
  hasGoto: true,
  hasArgTable: false,
  hasHexEscapes: true,
  maxCodePoint: 0x10ffff,
};

export const maxLocals = 200;

export function dialectOf(version = "5.4"): Dialect {
  const dialect = [lua54, lua55, lua53, lua52, lua51, luajit].find((known) => known.version === version);
  if (dialect) return dialect;
  const choices = luaVersions.map((known) => `"${known}"`).join(", ");
  throw new RangeError(`unknown Lua version ${JSON.stringify(version)}: expected one of ${choices}`);
}

/** How many unnamed locals hold the state of a `for` loop. */
export function hiddenLoopLocals(loop: "NumericFor" | "GenericFor", dialect: Dialect): number {
  const count = loop === "GenericFor" && dialect.hasClose ? 4 : 3;
  // A control variable that cannot be assigned needs no hidden copy.
  return dialect.hasReadOnlyControl ? count - 1 : count;
}
