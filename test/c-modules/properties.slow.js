// Compares the built-in lpeg, re and cjson with the real ones on generated cases. `SEED` and `CASES` change the batch.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";
import { findProgram } from "../support/programs.js";
import { cjsonCases, lpegCases, reCases } from "./generators.js";

const driver = fileURLToPath(new URL("driver.lua", import.meta.url));
const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.CASES ?? 1500);

const generators = { lpeg: lpegCases, re: reCases, cjson: cjsonCases };
const batches = Object.keys(generators).flatMap((module) => ["5.1", "5.4"].map((lua) => [module, lua]));

/** Each subject's outcome ends in `@` and the positions at which match-time functions were called. */
function agree(actual, expected) {
  // Of two faults in a notation, the real module reports the one in its syntax first.
  if (expected.startsWith("error: pattern error"))
    return actual === expected || /^error: (?!pattern)/.test(actual);
  // It also leaves out some calls in an attempt that it can tell will fail.
  const [ours, theirs] = [actual, expected].map((line) => line.split(/ @([-\d,]*)/));
  const includesCalls = (calls, fewer) =>
    new RegExp(`,${fewer.split(",").join(",(?:.*,)?")},`).test(`,${calls},`);
  const isSame = (part, index) =>
    index % 2 ? !part || includesCalls(ours[index], part) : part === ours[index];
  return ours.length === theirs.length && theirs.every(isSame);
}

test.each(batches)("%s gives what the real module gives in Lua %s", async (module, lua) => {
  const cases = fc.sample(generators[module], { seed: seed + 10 * Number(lua), numRuns, unbiased: true });
  const file = join(folderWith({ "cases.txt": cases.join("\n") }), "cases.txt");
  const options = { encoding: "latin1", maxBuffer: 2 ** 28, env: {} };
  const expected = execFileSync(findProgram(`lua${lua}`), [driver, file], options).split("\n");
  // With its usual path, Moonlift would find the real re.lua.
  const env = { LUA_PATH: "./?.lua" };
  const { stdout, stderr } = await moonlift(["--lua", lua, driver, file], { env, encoding: "latin1" });
  expect(stderr).toBe("");
  const actual = stdout.split("\n");
  const differences = cases
    .map((source, index) => ({ source, actual: actual[index], expected: expected[index] }))
    .filter((each) => !agree(each.actual, each.expected))
    .sort((one, other) => one.source.length - other.source.length);
  expect(differences.slice(0, 5)).toEqual([]);
  expect(expected.filter((line) => !line.startsWith("error")).length).toBeGreaterThan(numRuns / 3);
});
