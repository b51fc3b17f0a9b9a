// `moonlift compile`: the files that it writes, and those that it leaves alone.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";

test.concurrent("writes a module that runs, and a map that leads back to the source", async () => {
  const cwd = folderWith({ "src/a b.lua": "print(7 // 2)", "package.json": '{ "type": "module" }' });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(
    fileURLToPath(new URL("../..", import.meta.url)),
    join(cwd, "node_modules/moonlift"),
    "junction",
  );
  expect(await moonlift(["compile", "src/a b.lua", "-o", "out/deep/a b.js"], { cwd })).toEqual({
    stdout: "",
    stderr: "",
    status: 0,
  });
  const output = join(cwd, "out/deep/a b.js");
  expect(readFileSync(output, "utf8")).toMatch(/\n\/\/# sourceMappingURL=a%20b\.js\.map\n$/);
  expect(JSON.parse(readFileSync(`${output}.map`, "utf8"))).toMatchObject({
    file: "a b.js",
    sources: ["../../src/a b.lua"],
  });
  expect(execFileSync(process.execPath, [output], { encoding: "utf8" })).toBe("3\n");
});

test.concurrent("writes beside the source by default", async () => {
  const cwd = folderWith({ "a.lua": "return 1" });
  await moonlift(["compile", "a.lua"], { cwd });
  expect(readdirSync(cwd).sort()).toEqual(["a.js", "a.js.map", "a.lua"]);
});

test.concurrent.for([
  ["compile", "out/index.js"],
  ["build", "out"],
])("%s names the source in its map as a URL", async ([command, output]) => {
  const cwd = folderWith({ "c#5%.lua": "return { f = function() error('no') end }" });
  await moonlift([command, "c#5%.lua", "-o", output], { cwd });
  const { sources } = JSON.parse(readFileSync(join(cwd, "out/index.js.map"), "utf8"));
  expect(sources.map((source) => basename(fileURLToPath(new URL(source, import.meta.url))))).toContain(
    "c#5%.lua",
  );
});

test.concurrent.for([
  [["bad.lua", "-o", "old.js"], 1, "bad.lua:1:8: unexpected symbol near '+'\n 1 | return +\n   |        ^"],
  [["absent.lua", "-o", "old.js"], 1, "cannot read absent.lua: no such file or directory"],
  [[".", "-o", "old.js"], 1, "cannot read .: it is a folder"],
  [["good.lua", "-o", "good.lua"], 1, "cannot write good.lua: it is the file being compiled"],
  [["good.lua", "-o", "."], 1, "cannot write .: it is not a regular file"],
  [["good.lua", "--fast"], 2, "unknown option '--fast'"],
  [[], 2, "missing required argument 'file'"],
])("%j fails and changes nothing", async ([words, status, message]) => {
  const files = { "bad.lua": "return +", "good.lua": "return 1", "old.js": "earlier output" };
  const cwd = folderWith(files);
  expect(await moonlift(["compile", ...words], { cwd })).toEqual({
    stdout: "",
    stderr: `moonlift: ${message}\n`,
    status,
  });
  expect(
    Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")])),
  ).toEqual(files);
});
