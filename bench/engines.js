// The ways to run a Lua script that the tables compare, and one timed run.
//
// A contender has a `name`, and a `command` for a job. The contenders of a job share a temporary folder.

import { execFileSync, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const benchPath = (path) => fileURLToPath(new URL(path, import.meta.url));

const executable = benchPath("../bin/moonlift.js");
const interpreter = (name, ...words) => ({ name, command: ({ args }) => [...words, ...args] });

export const lua = interpreter("lua5.4", "lua5.4");
export const luajit = interpreter("LuaJIT", "luajit");
export const otherPeers = ["wasmoon", "fengari"].map((name) =>
  interpreter(name, process.execPath, benchPath(`peers/${name}.js`)),
);

const majorVersion = (node) => /\d+/.exec(execFileSync(node, ["--version"], { encoding: "utf8" }))[0];

/** The ways of Moonlift on one Node. `first` empties the cache and fills it, so it has to come before `cached`. */
export function moonliftOn(node) {
  const name = `Node ${majorVersion(node)}`;
  const cached = { ...interpreter(name, node, executable, "run"), isMoonlift: true, cache: name };
  return {
    cached,
    first: {
      ...cached,
      name: `${name}, first run`,
      beforeEach: (folder) => rmSync(join(folder, name), { recursive: true, force: true }),
    },
    inCoroutine: {
      ...cached,
      ...interpreter(`${name}, in a coroutine`, node, executable, "run", benchPath("in-coroutine.lua")),
    },
    built: {
      name: `${name}, built`,
      isMoonlift: true,
      beforeAll: ({ args: [script], ...job }, folder) => {
        const words = ["build", script, "--bin", "--path", ".", "--path", "src", "-o", join(folder, "built")];
        return timeCommand([node, executable, ...words], job);
      },
      command: (_job, folder) => [node, join(folder, "built/bin.js")],
    },
  };
}

/** Gives the output and the milliseconds from start to exit, or the reason why the command failed. */
export function timeCommand([command, ...args], { cwd, luaPath = ";;", cache = "off", timeout } = {}) {
  // Loading extra certificates would double Node's start-up time.
  const { NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
  const env = { ...inherited, LUA_PATH: luaPath, MOONLIFT_CACHE: cache };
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

/** For a run that nothing can be measured without. */
export function succeed(command, options) {
  const run = timeCommand(command, options);
  if (run.failure) throw new Error(`${command.join(" ")}: ${run.failure}`);
  return run;
}
