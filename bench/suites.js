// The groups of jobs to time: our own programs, and whatever is found at the paths that the user gives.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { benchPath } from "./engines.js";

/** Each job in applications/ runs in a checkout of this repository, at this commit. */
const applications = {
  tl: ["teal-language/tl", "dbebb425938680ad428a6821b503dd0e03d9fe74"],
  luacheck: ["lunarmodules/luacheck", "6fc4af915c70a9326278d3df15875d28331b215d"],
  markdown: ["mpeterv/markdown", "8c09109924b218aaecbfd4d4b1de538269c4d765"],
  xml2lua: ["manoelcampos/xml2lua", "b0d2b0b156b4e66078da2dc4b31d978daa69b3ef"],
  msgpack: ["kieselsteini/msgpack", "f7b06cd37f5be7aefebc2e627081bb7ce3ed48b7"],
  lulpeg: ["pygy/LuLPeg", "f07f5be09d0461b1e83a8f811ca2c9cb79a69ab2"],
  libdeflate: ["SafeteeWoW/LibDeflate", "afc3b78d12fb3bcfa6b21e5332031ad3d7572e19"],
  bint: ["edubart/lua-bint", "08ca8eeaa4c6d918bfc6d9a65a30c488124a8717"],
  bump: ["kikito/bump.lua", "95d9e40b8aee295fc9d9b78ca214a829d6c21555"],
  tinyecs: ["bakpakin/tiny-ecs", "821914795db365d73dcb973b4a54741423650dc9"],
  lumen: ["xopxe/lumen", "dcf4e361e105f6b0ed0a8f6220a9db906ce1a613"],
};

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
function areWeFastYetJobs(cwd) {
  return Object.entries(areWeFastYetSizes).map(([name, size]) => ({
    group: "Are We Fast Yet",
    name,
    cwd,
    args: ["harness.lua", name, "1", String(size)],
    reportedTime: (output) => Number(/Total Runtime: (\d+)us/.exec(output)?.[1]) / 1000,
  }));
}

export function jobsAt(given) {
  const path = resolve(given);
  if (!existsSync(path)) throw new Error(`${given}: no such file or folder`);
  const harness = [join(path, "benchmarks/Lua"), path].find((folder) =>
    existsSync(join(folder, "harness.lua")),
  );
  if (harness) return areWeFastYetJobs(harness);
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

/** `folder` holds the checkouts, each under the name of its job. */
export function applicationJobs(folder) {
  return Object.entries(applications).map(([name, [repository, commit]]) => {
    const cwd = resolve(folder, name);
    if (!existsSync(cwd)) throw new Error(`${cwd} is missing: check out ${repository} there, at ${commit}`);
    return { group: "Applications", name, cwd, args: [benchPath(`applications/${name}.lua`)] };
  });
}

/** One of them times the compiler and not its output, so it is left out of the mean. */
export function idiomJobs() {
  const jobs = scriptJobs("Idioms", benchPath("programs/idioms"));
  return jobs.map((job) => ({ ...job, standsApart: job.name === "load-small-texts" }));
}

export function ownJobs() {
  return [
    ...scriptJobs("General programs", benchPath("programs/general")),
    ...scriptJobs("Coroutine switches", benchPath("programs/coroutines")),
    ...scriptJobs("64-bit hashing", benchPath("programs/hashing")),
  ];
}

export const memoryJobs = () => scriptJobs("Memory", benchPath("programs/memory"));
export const growthJobs = () => scriptJobs("Growth", benchPath("programs/growth"));
