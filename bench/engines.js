// The programs that can run a Lua script, and one timed run.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const benchPath = (path) => fileURLToPath(new URL(path, import.meta.url));

const moonlift = [process.execPath, benchPath("../bin/moonlift.js"), "run"];
export const uncached = "without the cache";

export const engines = {
  "lua5.4": ["lua5.4"],
  Moonlift: moonlift,
  [uncached]: moonlift,
  LuaJIT: ["luajit"],
  wasmoon: [process.execPath, benchPath("peers/wasmoon.js")],
  fengari: [process.execPath, benchPath("peers/fengari.js")],
};

/** Gives the output and the milliseconds from start to exit, or the reason why the command failed. */
export function timeCommand([command, ...args], { cwd, luaPath = ";;", cache = "off", timeout } = {}) {
  const env = { ...process.env, LUA_PATH: luaPath, MOONLIFT_CACHE: cache };
  const start = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args, {
    cwd,
    env,
    timeout,
    encoding: "latin1",
    maxBuffer: 2 ** 30,
  });
  const time = performance.now() - start;
  if (error?.code === "ENOENT") return { failure: `${command} is not installed` };
  if (error?.code === "ETIMEDOUT") return { failure: "timed out" };
  return status === 0
    ? { output: stdout, time }
    : { failure: error?.message ?? (stderr.trim().split("\n")[0] || "failed") };
}
