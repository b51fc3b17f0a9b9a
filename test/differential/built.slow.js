// Generated programs as packages, each built by itself, so that what a whole program shows is put to the test too.

import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildPackage } from "../../dist/src/package/build.js";
import { Inputs } from "../../dist/src/package/inputs.js";
import { folderWith } from "../support/moonlift.js";
import { referenceVersions } from "../syntax/verdicts.js";
import { programs } from "./generator/programs.js";
import { inWebAssembly } from "./runners.js";

const { MOONLIFT_SEED: seed = 2, MOONLIFT_COUNT: count = 8 } = process.env;

/** The part of the driver that programs call. The rest reaches `load` and `_G`, and would hide all from a build. */
const [services] = readFileSync("test/differential/driver.lua", "latin1").split("local originals");

function mainFor(source) {
  const yields = /\b(coroutine|pause|drive)\b/.test(source);
  return `${yields ? services : services.replace(/\bcoroutine\.\w+/g, "nil")}
    lines, postponed = {}, {}
    log(${source.startsWith("-- coroutine") ? "drive" : "pcall"}(require "program", 3, "two", 1.5, nil))
    for index = 1, #postponed do log(pcall(postponed[index])) end
    return concat(lines, "\\n")`;
}

async function inPackage(source, lua, minify) {
  // Messages call the chunk by its file's name, and the oracle's is "program".
  const program = Buffer.from(`return function(...) ${source}\nend`, "latin1");
  const folder = folderWith({ "main.lua": mainFor(source), program });
  const options = { lua, minify, alias: { program: join(folder, "program") } };
  const { files } = await buildPackage(join(folder, "main.lua"), options, new Inputs());
  writeFileSync(join(folder, "built.mjs"), files.find(({ name }) => name === "index.js").content);
  return createRequire(import.meta.url)(join(folder, "built.mjs")).default;
}

/** As the driver does: see there. */
const settled = (transcript) =>
  transcript.replace(/:\d+:( attempt to [dp][ie][vr]\w+ [b'])/g, ":$1").replaceAll("-nan", "nan");

test.for(referenceVersions)("generated programs do in a package what they do in Lua %s", async (version) => {
  const sources = fc.sample(programs(version), { seed: Number(seed), numRuns: Number(count) });
  for (const [index, source] of sources.entries()) {
    const transcript = await inPackage(source, version, index % 5 === 0);
    expect.soft(settled(transcript), source).toBe(inWebAssembly([source], version)[0]);
  }
});
