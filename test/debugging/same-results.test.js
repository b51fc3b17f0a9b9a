// Code for a debugger is lowered differently, so the fixtures that lean on control flow run in that mode too.

import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { test } from "vitest";
import { moonlift } from "../support/moonlift.js";

test.concurrent.for([
  ["5.4", "cases/loop-variable-capture"],
  ["5.4", "cases/assign-parallel-values"],
  ["5.4", "cases/goto-control-flow"],
  ["5.4", "library/coroutine-5.4"],
  ["5.4", "debug/getinfo"],
  ["5.4", "memory/finalizers"],
  ["5.1", "debug/setfenv"],
  ["5.1", "debug/traceback-5.1"],
])("Lua %s: %s", async ([lua, name], { expect }) => {
  const path = fileURLToPath(new URL(`../../fixtures/${name}.lua`, import.meta.url));
  const options = { cwd: dirname(path), encoding: "latin1" };
  const { stdout, stderr } = await moonlift(["--inspect=0", "--lua", lua, basename(path)], options);
  expect(stdout, stderr).toBe(readFileSync(path.replace(/lua$/, "out"), "latin1"));
});
