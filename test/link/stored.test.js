// What users stored with an earlier release still runs.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as helpers from "../../runtime/helpers.ts";
import { moonlift } from "../support/moonlift.js";
import { checkout, node, projectWithMoonlift } from "../support/packages.js";

const folder = join(checkout, "fixtures/stored");
const stored = (ending) => readdirSync(folder).filter((name) => name.endsWith(ending));
const expectation = (name) => readFileSync(join(folder, name.replace(/\w+$/, "out")), "utf8");

test.for(stored(".module"))("%s runs on this runtime", async (name) => {
  const project = projectWithMoonlift({ "a.js": readFileSync(join(folder, name)) });
  const { stdout, stderr } = await node(["a.js"], project);
  expect(stdout, stderr).toBe(expectation(name));
});

test.for(stored(".helpers"))("the runtime exports all of %s", (name) => {
  const names = readFileSync(join(folder, name), "utf8").trim().split(/\s+/);
  expect(Object.keys(helpers)).toEqual(expect.arrayContaining(names));
});

test.for(stored(".dump"))("%s is restored", async (name) => {
  const { stdout, stderr } = await moonlift([name], { cwd: folder });
  expect(stdout, stderr).toBe(expectation(name));
});
