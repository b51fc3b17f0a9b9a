// The fixtures under `createLua` in Bun, and what else leans on its stack and its heap.

import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { runInMode } from "../matrix/modes.js";
import { projectWithMoonlift } from "../support/packages.js";
import { findProgram } from "../support/programs.js";
import { fixturesWithout, needsStringIdentity } from "./needs.js";
import { stackFrames, stackProgram } from "./programs.js";

const project = projectWithMoonlift();
const bun = findProgram("bun");

/** JavaScriptCore keeps whatever a stale word on its stack points at. */
const needsExactCollector = ({ name }) =>
  /count-of-weak-keys|small-parts|waiting-|weak-tables|dying-values/.test(name);

for (const fixture of fixturesWithout(needsExactCollector, needsStringIdentity)) {
  test.concurrent(fixture.name, async ({ expect }) => {
    const { stdout, stderr } = await runInMode(fixture, "createLua", project, bun);
    expect(stdout, stderr).toBe(fixture.expected);
  });
}

/** Gives the chunk's result, or the stack of its error. */
function runInBun(source) {
  const script = `import { createLua, safeLibraries } from "moonlift";
    const lua = createLua({ libraries: [...safeLibraries, "debug"] });
    try { console.log(String(lua.run(${JSON.stringify(source)}, { filename: "main.lua" }))); }
    catch (error) { console.log(error.stack); }`;
  return execFileSync(bun, ["--eval", script], { cwd: project, encoding: "utf8" }).trimEnd();
}

test("an error's stack names the Lua file and functions", () => {
  expect(runInBun(stackProgram)).toMatch(stackFrames);
});

test("a traceback names each Lua function", () => {
  const source = `local function inner() return (debug.traceback("here")) end
    local function outer() return (inner()) end
    return (outer())`;
  expect(runInBun(source)).toMatch(
    /main.lua:1: in upvalue 'inner'\n\tmain.lua:2: in local 'outer'\n\tmain.lua:3: in main/,
  );
});

test("a stack overflow is an error with a position", () => {
  const source = "local function endless() return 1 + endless() end return (select(2, pcall(endless)))";
  expect(runInBun(source)).toMatch(/^main.lua:1: stack overflow/);
});

test("a weak table loses its garbage", () => {
  const source = `local cache, count = setmetatable({}, { __mode = "v" }), 0
    for index = 1, 1000 do cache[index] = {} end
    collectgarbage()
    for _ in pairs(cache) do count = count + 1 end
    return count`;
  expect(Number(runInBun(source))).toBeLessThan(100);
});
