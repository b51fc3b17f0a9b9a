// The fixtures under `createLua` in Firefox.

import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { runInFirefox } from "./firefox.js";
import { fixturesWithout, needsCollector, needsStringIdentity, needsSystem } from "./needs.js";
import { stackFrames, stackProgram } from "./programs.js";

const runnable = fixturesWithout(needsSystem, needsCollector, needsStringIdentity);

function luaFilesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(lua|dump)$/.test(name));
  return Object.fromEntries(
    names.map((name) => [name.replaceAll(sep, "/"), readFileSync(join(folder, name), "latin1")]),
  );
}

let outcomes;
beforeAll(async () => {
  const folders = [...new Set(runnable.map(({ folder }) => folder))];
  const files = Object.fromEntries(folders.map((folder) => [folder, luaFilesIn(folder)]));
  files.own = { "main.lua": stackProgram };
  const programs = [...runnable, { name: "stack", file: "main.lua", folder: "own" }];
  const contents = `
    import { runProgram } from "./page.js";
    const [programs, files] = ${JSON.stringify([programs, files])};
    export default function* () {
      for (const program of programs) yield [program.name, runProgram(program, files[program.folder])];
    }`;
  const stdin = { contents, resolveDir: fileURLToPath(new URL(".", import.meta.url)) };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    format: "esm",

    write: false,
  });
  outcomes = new Map(await runInFirefox(outputFiles[0].text));
});

for (const { name, expected } of runnable) {
  test(name, () => {
    const { output, stack } = outcomes.get(name);
    expect(output, stack).toBe(expected);
  });
}

test("an error's stack names the Lua file and functions", () => {
  expect(outcomes.get("stack").stack).toMatch(stackFrames);
});
