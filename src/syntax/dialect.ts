// The five dialects of Lua, as data.

import { type LuaVersion, luaVersions } from "../../runtime/versions.ts";

export interface Dialect {
  version: LuaVersion;
  /** An integer subtype, with `//` and the bitwise operators. */
  hasIntegers: boolean;
  /** Globals are fields of `_ENV`. */
  hasEnvironmentVariable: boolean;
  /** The attributes `<const>` and `<close>`. */
  hasClose: boolean;
  /** `goto` and labels. Under LuaJIT `goto` is still a valid name. */
  hasGoto: boolean;
  /** A vararg function has an implicit local `arg`. */
  hasArgTable: boolean;
  /**
   * The grammar of 5.1: there is no empty statement, `break` ends its block, and a call belongs to the line
   * of its arguments, whose parenthesis cannot start a line.
   */
  hasOldGrammar: boolean;
  /** The escapes `\x` and `\z`. With them, an unknown escape became an error. */
  hasHexEscapes: boolean;
  /** The largest value of a `\u{}` escape, or 0 where there is none. */
  maxCodePoint: number;
  /** The keys with which one instruction indexes an upvalue. With any other, the upvalue is read beforehand. */
  upvalueKeys: "none" | "any" | "short strings";
  maxUpvalues: number;
  maxRegisters: number;
  /** How deep statements and expressions nest in a script. */
  maxLevels: number;
}

const lua51: Dialect = {
  version: "5.1",
  hasIntegers: false,
  hasEnvironmentVariable: false,
  hasClose: false,
  hasGoto: false,
  hasArgTable: true,
  hasOldGrammar: true,
  hasHexEscapes: false,
  maxCodePoint: 0,
  upvalueKeys: "none",
  maxUpvalues: 60,
  maxRegisters: 249,
  maxLevels: 199,
};

const lua52: Dialect = {
  ...lua51,
  version: "5.2",
  hasEnvironmentVariable: true,
  hasGoto: true,
  hasArgTable: false,
  hasOldGrammar: false,
  hasHexEscapes: true,
  upvalueKeys: "any",
  maxUpvalues: 255,
};

const lua53: Dialect = {
  ...lua52,
  version: "5.3",
  hasIntegers: true,
  maxCodePoint: 0x10ffff,
  maxRegisters: 254,
};

const lua54: Dialect = {
  ...lua53,
  version: "5.4",
  hasClose: true,
  maxCodePoint: 0x7fffffff,
  upvalueKeys: "short strings",
  maxLevels: 198,
};

const luajit: Dialect = {
  ...lua51,
  version: "jit",
  hasGoto: true,
  hasArgTable: false,
  hasHexEscapes: true,
  maxCodePoint: 0x10ffff,
};

export function dialectOf(version = "5.4"): Dialect {
  const dialect = [lua54, lua53, lua52, lua51, luajit].find((known) => known.version === version);
  if (dialect) return dialect;
  const choices = luaVersions.map((known) => `"${known}"`).join(", ");
  throw new RangeError(`unknown Lua version ${JSON.stringify(version)}: expected one of ${choices}`);
}

/** How many unnamed locals hold the state of a `for` loop. */
export function hiddenLoopLocals(loop: "NumericFor" | "GenericFor", dialect: Dialect): number {
  return loop === "GenericFor" && dialect.hasClose ? 4 : 3;
}
