// Every fixture prints what real Lua printed for it. Each gets a process of its own, because the runtime
// gives up some fast paths for good once a program has used a feature that they cannot serve.
// matrix/modes.slow.js tries the other modes.

import { test } from "vitest";
import { fixtures } from "./matrix/fixtures.js";
import { moonlift } from "./support/moonlift.js";

for (const { name, lua, file, folder, expected } of fixtures) {
  test.concurrent(name, async ({ expect }) => {
    const { stdout, stderr } = await moonlift(["--lua", lua, file], { cwd: folder, encoding: "latin1" });
    expect(stdout, stderr).toBe(expected);
  });
}
