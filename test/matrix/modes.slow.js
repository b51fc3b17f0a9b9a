// Every fixture prints what real Lua printed for it, in every mode. A test is named as `minify cases/name.lua`:
//
//     npm run test:slow -- test/matrix/modes -t "cases/name"      one fixture in every mode
//     npm run test:slow -- test/matrix/modes -t "^minify "        every fixture in one mode

import { test } from "vitest";
import { projectWithBundledMoonlift } from "./bundled-moonlift.js";
import { fixtures } from "./fixtures.js";
import { modes, runInMode } from "./modes.js";

const project = await projectWithBundledMoonlift();

// test/fixtures.test.js has the plain `run`.
for (const mode of Object.keys(modes).filter((name) => name !== "run")) {
  for (const fixture of fixtures) {
    test.concurrent(`${mode} ${fixture.name}`, async ({ expect }) => {
      const { stdout, stderr } = await runInMode(fixture, mode, project);
      if (!fixture.differences.has(mode)) expect(stdout, stderr).toBe(fixture.expected);
      else expect(stdout, "the header declares a difference, and there is none").not.toBe(fixture.expected);
    });
  }
}
