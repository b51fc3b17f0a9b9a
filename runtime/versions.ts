// The dialects of Lua, by name.

export const luaVersions = ["5.1", "5.2", "5.3", "5.4", "5.5", "jit"] as const;

export type LuaVersion = (typeof luaVersions)[number];
