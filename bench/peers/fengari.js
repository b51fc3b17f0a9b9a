// `node fengari.js script.lua args…`: runs a script in fengari.

import fengari from "fengari";

const { lua, lauxlib, lualib, to_luastring: bytes } = fengari;
const [script, ...args] = process.argv.slice(2);
const state = lauxlib.luaL_newstate();
lualib.luaL_openlibs(state);
lua.lua_newtable(state);
args.forEach((value, index) => {
  lua.lua_pushstring(state, bytes(value));
  lua.lua_seti(state, -2, index + 1);
});
lua.lua_setglobal(state, bytes("arg"));
if (lauxlib.luaL_dofile(state, bytes(script))) throw new Error(lua.lua_tojsstring(state, -1));
