// What real Lua accepts compiles and runs, on the default stack too, and what it refuses is refused with a position.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../src/index.ts";
import { folderWith, moonlift } from "../support/moonlift.js";

const repeat = (count, piece, separator) =>
  Array.from({ length: count }, (_, index) => piece(index)).join(separator);

const programs = {
  "a chain of 20,000 terms": [`local x = 3 print(${repeat(20000, () => "x", " + ")})`, "60000"],
  "such a chain in a function": [
    `print((function(x) return ${repeat(3000, () => "x", " - ")} end)(0.5))`,
    "-1499.0",
  ],
  "a chain of conditions": [
    `local x = 4999 if ${repeat(5000, (n) => `x == ${n}`, " or ")} then print(x) end`,
    "4999",
  ],
  "a chain of fields and calls": [
    `local t = { n = 1 } t.t = t function t:f() return self end print(t${".t:f()".repeat(3000)}.n)`,
    "1",
  ],
  "5,000 branches": [
    `local x = 4321 ${repeat(5000, (n) => `if x == ${n} then print(${2 * n}) `, "else")} end`,
    "8642",
  ],
  "200,000 records": [
    `local t = {${repeat(200000, (n) => `{id=${n}}`, ",")}} print(#t, t[200000].id)`,
    "200000\t199999",
  ],
  "150,000 keys": [`local t = {${repeat(150000, (n) => `k${n}=${n}`, ",")}} print(t.k149999)`, "149999"],
  "150,000 statements": [`local n = 0 do ${"n = 7 ".repeat(150000)} end print(n)`, "7"],
  "190 nested brackets": [`print(#${"{".repeat(190)}${"}".repeat(190)})`, "1"],
};

test.for(Object.keys(programs))("%s", async (name) => {
  const [source, expected] = programs[name];
  const cwd = folderWith();
  writeFileSync(join(cwd, "big.lua"), source);
  const running = moonlift(["big.lua"], { cwd });
  expect(compile(source).map.mappings).not.toBe("");
  expect(await running).toEqual({ stdout: `${expected}\n`, stderr: "", status: 0 });
});

test.for(["(", "{", "-", "function() return "])("100,000 nested %s are refused", (opener) => {
  expect(() => compile(`return ${`${opener} `.repeat(100000)}`, { filename: "deep.lua" })).toThrow(
    /^deep\.lua:1:\d+: /,
  );
});
