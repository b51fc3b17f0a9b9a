import { expect, test } from "vitest";
import { folderWith } from "../support/moonlift.js";
import { run } from "../support/packages.js";
import { findProgram } from "../support/programs.js";
import { samples } from "./luacheck-samples.js";

test("the samples' lines are luacheck's own", async () => {
  const folder = folderWith(Object.fromEntries(samples.map(([source], index) => [`${index}.lua`, source])));
  const words = [".", "--no-config", "--std", "lua54", "--codes", "--formatter", "plain"];
  const { stdout } = await run(findProgram("luacheck"), words, folder);
  const found = samples.map(([source]) => [source, []]);
  for (const [, index, line] of stdout.matchAll(/(\d+)\.lua:(\d+):\d+: \(W(?:1..|211|231)\)/g))
    found[index][1].push(Number(line));
  expect(found).toEqual(samples);
});
