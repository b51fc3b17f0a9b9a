// `moonlift run` keeps compiled files, and a run gives the same results whatever it finds there.

import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { executable, folderWith, moonlift } from "../support/moonlift.js";

/** Only a long text is worth an entry. */
const padding = `--${" padding".repeat(150)}\n`;
const library = (word) => `${padding}
local function fail() error("${word}", 2) end
return function()
  local _, message = pcall(function() fail() end)
  return coroutine.wrap(function() coroutine.yield(message, debug.getinfo(1, "l").currentline) end)()
end`;
/** What lua5.4 prints. */
const printed = (word) => ({ stdout: `./library.lua:5: ${word}\t6\n`, stderr: "", status: 0 });

function project(main = 'print(require("library")())') {
  const cwd = folderWith({ "library.lua": library("first"), "main.lua": main });
  const cache = join(cwd, "cache");
  return {
    cwd,
    cache,
    entries: () => readdirSync(cache).map((name) => join(cache, name)),
    run: (env, words = []) =>
      moonlift([...words, "main.lua"], { cwd, env: { MOONLIFT_CACHE: cache, ...env } }),
  };
}

test("the command replaces a damaged cache of its own bytecode", () => {
  const folder = folderWith();
  const built = join(executable, "../../dist");
  for (const name of readdirSync(built).filter((name) => name.endsWith(".cjs")))
    copyFileSync(join(built, name), join(folder, name));
  const run = () => execFileSync(process.execPath, [join(folder, "moonlift.cjs"), "-e", "print(6 * 7)"]);
  run();
  const cache = join(folder, `script-thread.${process.version}.cache`);
  const damaged = readFileSync(cache).fill(0xff, 5000, 50000);
  writeFileSync(cache, damaged);
  expect(String(run())).toBe("42\n");
  expect(readFileSync(cache).equals(damaged)).toBe(false);
});

describe.concurrent("the cache of compiled files", () => {
  test("serves the second run, with its positions and coroutines", async () => {
    const { run, entries } = project();
    expect(await run()).toEqual(printed("first"));
    const [entry] = entries();
    const { ino } = statSync(entry);
    expect(await run()).toEqual(printed("first"));
    expect(entries()).toEqual([entry]);
    expect(statSync(entry).ino).toBe(ino);
  });

  test("follows an edit that keeps the file's length", async () => {
    const { cwd, run, entries } = project();
    await run();
    writeFileSync(join(cwd, "library.lua"), library("other"));
    expect(await run()).toEqual(printed("other"));
    expect(entries()).toHaveLength(1);
  });

  test("follows the growth of a file that is loaded earlier", async () => {
    const { cwd, run } = project();
    await run();
    writeFileSync(join(cwd, "main.lua"), `${"x = type(x)\n".repeat(300)}print(require("library")())`);
    expect(await run()).toEqual(printed("first"));
    expect(await run()).toEqual(printed("first"));
  });

  test("holds a short module only beside a long file", async () => {
    const { cwd, cache, run, entries } = project('print(require("short")())');
    writeFileSync(join(cwd, "short.lua"), "return function() return 42 end");
    expect((await run()).stdout).toBe("42\n");
    expect(existsSync(cache)).toBe(false);
    writeFileSync(join(cwd, "main.lua"), `${padding}print(require("short")())`);
    await run();
    expect(entries()).toHaveLength(2);
    expect((await run()).stdout).toBe("42\n");
  });

  test("keeps dialects apart", async () => {
    const { run } = project(`${padding}print(4 / 2)`);
    expect((await run()).stdout).toBe("2.0\n");
    expect((await run({}, ["--lua", "5.1"])).stdout).toBe("2\n");
  });

  test("replaces a damaged entry", async () => {
    const { run, entries } = project();
    await run();
    const { size } = statSync(entries()[0]);
    truncateSync(entries()[0], size - 100);
    expect(await run()).toEqual(printed("first"));
    expect(statSync(entries()[0]).size).toBeGreaterThan(size - 100);
  });

  test.for([
    ["its code", (bytes) => bytes.lastIndexOf('"first"') + 1],
    ["its bytecode", (bytes) => bytes.length - 200],
    ["its sizes", () => 5],
  ])("replaces an entry with one byte changed in %s", async ([, findPlace]) => {
    const { run, entries } = project();
    await run();
    const [entry] = entries();
    const bytes = readFileSync(entry);
    bytes[findPlace(bytes)] ^= 1;
    writeFileSync(entry, bytes);
    expect(await run()).toEqual(printed("first"));
    expect(readFileSync(entry).equals(bytes)).toBe(false);
  });

  test("holds a string that stands in a file, and never one that is made at run time", async () => {
    const { run, entries } = project(`
      print(load([[${padding}return tostring "literal"]])())
      print(load(("-"):rep(2000) .. "\\nreturn tostring '" .. ("terces"):reverse() .. "'")())`);
    expect((await run()).stdout).toBe("literal\nsecret\n");
    expect(entries()).toHaveLength(2);
    for (const entry of entries()) expect(readFileSync(entry, "latin1")).not.toContain("secret");
    expect((await run()).stdout).toBe("literal\nsecret\n");
  });

  test("may be off, or impossible to write", async () => {
    const { cwd, cache, run } = project();
    expect(await run({ MOONLIFT_CACHE: "off", XDG_CACHE_HOME: cache })).toEqual(printed("first"));
    expect([existsSync(cache), existsSync(join(cwd, "off"))]).toEqual([false, false]);
    expect(await run({ MOONLIFT_CACHE: join(cwd, "main.lua/cache") })).toEqual(printed("first"));
  });
});
