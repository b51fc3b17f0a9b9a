import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";
import { tool } from "../support/packages.js";

test("tsc checks imports of Lua once their declarations are written", async () => {
  const compilerOptions = { strict: true, noEmit: true, module: "preserve", allowArbitraryExtensions: true };
  const cwd = folderWith({
    "package.json": '{ "moonlift": { "lua": "5.1" } }',
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "src/a.lua":
      "local goto = {}\n---@param x number\n---@return number\nfunction goto.twice(x) return 2 * x end\nreturn goto",
    "src/use.ts": 'import { twice } from "./a.lua";\ntwice(1).toFixed();\ntwice("1");\n',
  });
  expect(await moonlift(["types"], { cwd })).toEqual({
    stdout: "Declarations: 1 written, 0 up to date\n",
    stderr: "",
    status: 0,
  });
  expect((await tool("tsc", [], cwd)).stdout).toMatch(/^src\/use\.ts\(3,7\): error TS2345.*\n$/);
  expect((await moonlift(["types", "src"], { cwd })).stdout).toBe("Declarations: 0 written, 1 up to date\n");
});

test("a broken file is reported, and the others are still declared", async () => {
  const cwd = folderWith({ "a.lua": "return +", "b.lua": "return 1", "c.txt": "" });
  const { stderr, status } = await moonlift(["types", ".", "c.txt"], { cwd });
  expect(stderr).toContain("a.lua:1:8: unexpected symbol near '+'");
  expect(stderr).toContain("cannot declare c.txt: its name must end in .lua");
  expect([status, existsSync(join(cwd, "b.d.lua.ts"))]).toEqual([1, true]);
});
