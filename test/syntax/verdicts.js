// What Moonlift and real Lua each say about a byte string: "ok", or "LINE: REASON".

import { createRequire } from "node:module";
import { analyseSource } from "../../src/analysis/scopes/scopes.ts";
import { dialectOf } from "../../src/syntax/dialect.ts";
import { LuaSyntaxError } from "../../src/syntax/syntax-error.ts";

export const referenceVersions = ["5.1", "5.2", "5.3", "5.4", "5.5"];

export function verdict(source, version) {
  try {
    analyseSource(source, dialectOf(version));
    return "ok";
  } catch (error) {
    if (!(error instanceof LuaSyntaxError)) throw error;
    return `${error.line}: ${error.reason}`;
  }
}

/** Faults of real 5.1: it mistakes a zero byte for a dot or an exponent, and its C library here reads `0x` as 0. */
export const isComparable = (source, version) => version !== "5.1" || !/[\d.e]\0|0x(?![\da-f])/i.test(source);

const require = createRequire(import.meta.url);

/** Compiles `source` in real Lua, and gives the byte string that `body` makes of `chunk` and `message`. */
export function inRealLua(source, version, body) {
  const { lua, lauxlib, lualib } = require(`lua-wasm-bindings/dist/lua.${version.replace(".", "")}`);
  const state = lauxlib.luaL_newstate();
  lualib.luaL_openlibs(state);
  // The bindings pass strings as UTF-8, so bytes cross as escapes one way and as hexadecimal the other.
  const escaped = source.replace(
    /[^ !#-[\]-~]/g,
    (byte) => `\\${String(byte.charCodeAt(0)).padStart(3, "0")}`,
  );
  const failed = lauxlib.luaL_dostring(
    state,
    `local chunk, message = (loadstring or load)("${escaped}", "=")
     return ((${body}):gsub(".", function(byte) return ("%02x"):format(byte:byte()) end))`,
  );
  const result = lua.lua_tostring(state, failed ? -1 : 1);
  lua.lua_close(state);
  if (failed) throw new Error(result);
  return Buffer.from(result, "hex").toString("latin1");
}

export function realVerdict(source, version) {
  return inRealLua(source, version, 'chunk and "ok" or message').replace(/^:/, "");
}
