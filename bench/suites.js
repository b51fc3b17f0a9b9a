// The groups of jobs to time: our own programs, and whatever is found at the paths that the user gives.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { benchPath } from "./engines.js";

const areWeFastYetSizes = {
  DeltaBlue: 12000,
  Richards: 50,
  Json: 100,
  CD: 250,
  Havlak: 15,
  Bounce: 1500,
  List: 1500,
  Mandelbrot: 500,
  NBody: 250000,
  Permute: 1000,
  Queens: 1000,
  Sieve: 3000,
  Storage: 500,
  Towers: 600,
};

/** For the file by which a library's checkout is known: its jobs, each a script in libraries/ and its arguments. */
const libraryJobs = {
  "json.lua": {
    "json.lua encode": ["json-encode.lua", "json"],
    "json.lua decode": ["json-decode.lua", "json"],
  },
  "dkjson.lua": {
    "dkjson encode": ["json-encode.lua", "dkjson"],
    "dkjson decode": ["json-decode.lua", "dkjson"],
  },
  "src/serpent.lua": { serpent: ["serpent-round-trip.lua"] },
  "lua/pl/lexer.lua": {
    "Penlight lexer": ["penlight-lexer.lua"],
    "Penlight templates": ["penlight-templates.lua"],
  },
  "fennel.lua": { "Fennel compiler": ["fennel-compiler.lua"] },
};

function scriptJobs(group, path) {
  const files = statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path];
  return files
    .filter((file) => file.endsWith(".lua"))
    .map((file) => ({ group, name: basename(file, ".lua"), cwd: dirname(file), args: [file] }));
}

/** Its harness checks each result itself, and reports the time that the benchmark took. */
function areWeFastYetJobs(group, cwd, ...wrapper) {
  return Object.entries(areWeFastYetSizes).map(([name, size]) => ({
    group,
    name,
    cwd,
    args: [...wrapper, "harness.lua", name, "1", String(size)],
    reportedTime: (output) => Number(/Total Runtime: (\d+)us/.exec(output)?.[1]) / 1000,
  }));
}

export function jobsAt(given) {
  const path = resolve(given);
  if (!existsSync(path)) throw new Error(`${given}: no such file or folder`);
  const harness = [join(path, "benchmarks/Lua"), path].find((folder) =>
    existsSync(join(folder, "harness.lua")),
  );
  if (harness) {
    return [
      ...areWeFastYetJobs("Are We Fast Yet", harness),
      ...areWeFastYetJobs("Are We Fast Yet in a coroutine", harness, benchPath("in-coroutine.lua")),
    ];
  }
  const marker = Object.keys(libraryJobs).find((file) => existsSync(join(path, file)));
  if (marker === undefined) return scriptJobs(given, path);
  return Object.entries(libraryJobs[marker]).map(([name, [script, ...args]]) => ({
    group: "Libraries",
    name,
    cwd: path,
    luaPath: `?.lua;src/?.lua;lua/?.lua;${benchPath("libraries")}/?.lua`,
    args: [benchPath(`libraries/${script}`), ...args],
  }));
}

export function ownJobs() {
  return [
    ...scriptJobs("General programs", benchPath("programs/general")),
    ...scriptJobs("Coroutine switches", benchPath("programs/coroutines")),
    ...scriptJobs("64-bit hashing", benchPath("programs/hashing")),
  ];
}

export const memoryJobs = () => scriptJobs("Memory", benchPath("programs/memory"));
