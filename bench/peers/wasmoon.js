// `node wasmoon.js script.lua args…`: runs a script in wasmoon, with the Lua files that it may need mounted.

import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { LuaFactory } from "wasmoon";

const [script, ...args] = process.argv.slice(2);
const factory = new LuaFactory(undefined, { LUA_PATH: process.env.LUA_PATH });
for (const folder of [process.cwd(), fileURLToPath(new URL("..", import.meta.url))]) {
  for (const name of readdirSync(folder, { recursive: true }).filter((file) => /\.(lua|fnl)$/.test(file))) {
    await factory.mountFile(join(folder, name), readFileSync(join(folder, name)));
  }
}
(await factory.getLuaModule()).module.FS.chdir(process.cwd());
const lua = await factory.createEngine({ injectObjects: false, enableProxy: false });
lua.global.set("arg", args);
lua.doFileSync(resolve(script));
