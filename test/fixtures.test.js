// Every fixture prints what real Lua printed for it. Each gets a process of its own, because the runtime
// gives up some fast paths for good once a program has used a feature that they cannot serve.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { test } from "vitest";
import { moonlift } from "./support/moonlift.js";

const root = fileURLToPath(new URL("../fixtures", import.meta.url));
const expectationOf = (name) => join(root, name.replace(/\.lua$/, ".out"));
const names = readdirSync(root, { recursive: true })
  .filter((name) => name.endsWith(".lua") && existsSync(expectationOf(name)))
  .sort();

test.concurrent.for(names)("%s", async (name, { expect }) => {
  const path = join(root, name);
  const lua = /-- lua: (\S+)/.exec(readFileSync(path, "latin1"))?.[1] ?? "5.4";
  const { stdout, stderr } = await moonlift(["--lua", lua, basename(path)], {
    cwd: dirname(path),
    encoding: "latin1",
  });
  expect(stdout, stderr).toBe(readFileSync(expectationOf(name), "latin1"));
});
