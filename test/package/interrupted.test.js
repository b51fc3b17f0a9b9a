// A build that is stopped at any point neither blocks the next one nor leaves files behind.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { writePackage } from "../../src/package/output.ts";
import { finish, folderWith, start } from "../support/moonlift.js";
import { contentsOf } from "../support/packages.js";

/** How many more changes reach the disk. After that a process is as good as dead: even its clean-up fails. */
const life = vi.hoisted(() => ({ changes: Infinity }));

vi.mock("node:fs", async (original) => {
  const real = await original();
  const mortal = (name) => [
    name,
    (...args) => {
      if (life.changes-- <= 0) throw new Error("killed");
      return real[name](...args);
    },
  ];
  return { ...real, ...Object.fromEntries(["writeFileSync", "renameSync", "rmSync"].map(mortal)) };
});

const edition = (mark) =>
  ["index.js", `chunk-${mark}.js`, "package.json"].map((name) => ({ name, content: `${name} ${mark}` }));

/** Tells whether the build came to its end. */
function writeUntil(changes, folder, files) {
  life.changes = changes;
  try {
    return Boolean(writePackage(folder, files));
  } catch (error) {
    expect(error.message).toContain("killed");
    return false;
  } finally {
    life.changes = Infinity;
  }
}

function cleanBuild(files) {
  const folder = folderWith();
  writePackage(folder, files);
  return contentsOf(folder);
}

test.for([[[]], [edition("a")]])("two builds in a row are killed at every step (%#)", ([earlier]) => {
  const expected = { ...cleanBuild(edition("d")), "notes.1.tmp": "kept" };
  for (let step = 0, hasEnded = false; !hasEnded; step++) {
    for (const secondStep of [step, step >> 1, 5]) {
      const folder = folderWith({ "notes.1.tmp": "kept" });
      if (earlier.length > 0) writePackage(folder, earlier);
      hasEnded = writeUntil(step, folder, edition("b"));
      writeUntil(secondStep, folder, edition("c"));
      writePackage(folder, edition("d"));
      expect(contentsOf(folder)).toEqual(expected);
    }
  }
});

test("a folder that version 0.1 left half written is taken over", () => {
  const dead = spawnSync(process.execPath, ["--version"]).pid;
  const written = { "package.json": createHash("sha256").update("old").digest("hex") };
  const folder = folderWith({
    ".moonlift-build.json": JSON.stringify({ written }),
    "index.js": "index.js a",
    "package.json": "old",
    [`package.json.${dead}.tmp`]: "package.json a",
  });
  writePackage(folder, edition("a"));
  expect(contentsOf(folder)).toEqual(cleanBuild(edition("a")));
});

test("Ctrl-C while files are written ends the command once they all are", async () => {
  const folder = folderWith({
    "a.lua": "return 1",
    "interrupt.cjs": `const fs = require("node:fs"), { renameSync } = fs;
      fs.renameSync = (from, to) => {
        if (to.endsWith("index.js")) process.kill(process.pid, "SIGINT");
        renameSync(from, to);
      };`,
  });
  const env = { NODE_OPTIONS: "--require ./interrupt.cjs" };
  const child = start(["build", "a.lua", "-o", "out"], { cwd: folder, env });
  await finish(child);
  expect(child.signalCode).toBe("SIGINT");
  const { written, pending } = JSON.parse(fs.readFileSync(join(folder, "out/.moonlift-build.json")));
  expect(pending).toBeUndefined();
  expect(fs.readdirSync(join(folder, "out"))).toEqual([".moonlift-build.json", ...Object.keys(written)]);
});
