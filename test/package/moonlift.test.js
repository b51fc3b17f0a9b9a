// Moonlift's own package, as npm packs it, outside the checkout.

import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith } from "../support/moonlift.js";
import { checkout, node, pack, run, tool, typeCheck } from "../support/packages.js";

const use = `
  const { code }: { code: string } = compile("return 1", { lua: "5.1" satisfies LuaVersion });
  const sum: number = createLua().run<number>("return 1 + 2");`;
const files = {
  "a.lua": "return { twice = function(x) return 2 * x end }",
  "use.cjs": `console.log(require("moonlift").createLua().run("return 1 + 2"), require("./out").twice(4), typeof require("moonlift/esbuild"))`,
  "typed.mts": `import { compile, createLua, type LuaVersion } from "moonlift"; ${use}`,
  "typed.cts": `import { compile, createLua, type LuaVersion } from "moonlift"; ${use}`,
};

let tarball;
let project;

beforeAll(async () => {
  tarball = await pack(checkout);
  project = folderWith(files);
  const installed = join(project, "node_modules/moonlift");
  mkdirSync(installed, { recursive: true });
  mkdirSync(join(project, "node_modules/@types"));
  await run("tar", ["-xzf", tarball, "--strip-components=1"], installed);
  for (const name of Object.keys(JSON.parse(readFileSync(join(installed, "package.json"))).dependencies)) {
    symlinkSync(join(checkout, "node_modules", name), join(project, "node_modules", name), "junction");
  }
});

describe.concurrent("the packed Moonlift", () => {
  test("runs a script, builds a library, and can be required", async () => {
    const command = (...words) => node(["node_modules/moonlift/bin/moonlift.js", ...words], project);
    expect((await command("-e", "print(require('a').twice(21))")).stdout).toBe("42\n");
    expect(await command("build", "a.lua", "-o", "out")).toMatchObject({ status: 0, stderr: "" });
    expect(await node(["use.cjs"], project)).toEqual({ stdout: "3 8 function\n", stderr: "", status: 0 });
  });

  test("has types for import and for require", async () => {
    expect((await typeCheck(["typed.mts", "typed.cts"], project)).stdout).toBe("");
  });

  test("passes publint", async () => {
    expect((await tool("publint", ["--strict", tarball], project)).stdout).toContain("All good");
  });

  test("passes @arethetypeswrong/cli", async () => {
    const { stdout, status } = await tool("attw", [tarball, "--no-definitely-typed"], project);
    expect(status, stdout).toBe(0);
  });
});
