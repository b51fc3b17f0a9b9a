// Runs programs in Moonlift, in Lua built for WebAssembly, or in an installed Lua. Each gives a transcript for each.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { nativeSite } from "../../runtime/calls/sites.ts";
import { openLibraries } from "../../runtime/lib/index.ts";
import { createState } from "../../runtime/lib/library.ts";
import { loadChunk } from "../../runtime/loading/loader.ts";
import { current } from "../../runtime/state.ts";
import { chunkCompiler } from "../../src/chunk-compiler.ts";
import { inRealLua } from "../syntax/verdicts.js";

const driver = readFileSync("test/differential/driver.lua", "latin1");
const separator = "\n----\n";
const drivers = new Map();

function startDriver(version) {
  const state = createState(version);
  state.compiler = chunkCompiler;
  current.state = state;
  openLibraries(state, ["base", "coroutine", "string", "table", "math", "utf8", "bit32", "bit"]);
  return { state, run: loadChunk(driver, "=driver", state.globals)(nativeSite) };
}

export function inMoonlift(sources, version) {
  return sources.map((source) => {
    if (!drivers.has(version)) drivers.set(version, startDriver(version));
    const { state, run } = drivers.get(version);
    current.state = state;
    try {
      return [run(nativeSite, source)].flat()[0];
    } catch (error) {
      drivers.delete(version);
      return `crashed: ${error.stack ?? error.value}`;
    }
  });
}

function batchOf(sources) {
  const quoted = (text) => `[=====[${text}]=====]`;
  return `local run, transcripts = (loadstring or load)(${quoted(driver)}, "=driver")(), {}
    for index, source in ipairs { ${sources.map(quoted).join(", ")} } do transcripts[index] = run(source) end
    return table.concat(transcripts, ${JSON.stringify(separator)})`;
}

export function inWebAssembly(sources, version) {
  return sources.map((source) => inRealLua(batchOf([source]), version, "assert(chunk, message)()"));
}

/** LuaJIT's interpreter is the reference: its trace compiler may round and order things differently. */
function commandOf(version) {
  if (version === "jit") return ["luajit", "-joff"];
  return [process.env[`LUA${version.replace(".", "_")}`] ?? `lua${version}`];
}

export function isInstalled(version) {
  return spawnSync(commandOf(version)[0], ["-v"]).status === 0;
}

export function inInstalledLua(sources, version) {
  const [command, ...options] = commandOf(version);
  const { status, signal, stdout, stderr } = spawnSync(command, [...options, "-"], {
    input: `io.write((function() ${batchOf(sources)} end)())`,
    encoding: "latin1",
    maxBuffer: 2 ** 28,
    timeout: 10_000,
  });
  if (status === 0) return stdout.split(separator);
  if (sources.length === 1) return [`${command} failed: ${signal ?? stderr}`];
  return sources.flatMap((source) => inInstalledLua([source], version));
}
