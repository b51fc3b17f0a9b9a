// The debug library in compiled modules, which cannot read the engine's stack.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { compile } from "../../../src/compile.ts";
import { checkout, node, projectWithMoonlift } from "../../support/packages.js";

async function run(source, options) {
  const folder = projectWithMoonlift({ "a.js": compile(source, { filename: "a.lua", ...options }).code });
  const { stdout, stderr } = await node(["a.js"], folder);
  return stdout + stderr;
}

test.concurrent.for(["hooks", "locals", "dump", "upvalues", "setfenv"])(
  "a module prints what Lua does for %s",
  async (name, { expect }) => {
    const path = join(checkout, "fixtures/debug", name);
    const source = readFileSync(`${path}.lua`);
    const output = await run(source, { lua: /-- lua: (\S+)/.exec(source)[1] });
    expect(output).toBe(readFileSync(`${path}.out`, "utf8"));
  },
);

const nested = (level) => `local function inner() print(debug.getinfo(${level}, "l").currentline) end
  local function middle() inner() end
  local function outer() middle() end
  print(pcall(outer))`;

test.concurrent("a far level is known if the compiler sees it or is told to reflect", async ({ expect }) => {
  expect(await run(nested("1 + 2"))).toBe("3\ntrue\n");
  expect(await run(nested("3"))).toBe("3\ntrue\n");
  expect(await run(nested("tonumber '3'"), { reflect: true })).toBe("3\ntrue\n");
  expect(await run(nested("tonumber '3'"))).toMatch(/^false\ta\.lua:1: level 3 .*--reflect/);
});

test.concurrent("a handler's traceback starts where the error was raised", async ({ expect }) => {
  const source = `local function inner() error("failed") end
    print(select(2, xpcall(function()
      inner()
    end, debug.traceback)))`;
  const start = "a.lua:1: failed\nstack traceback:\n\t[C]: in function 'error'\n\ta.lua:1: in ";
  expect(await run(source)).toBe(`${start}function <a.lua:1>\n\t...\n`);
  expect(await run(source, { reflect: true })).toBe(
    `${start}upvalue 'inner'\n\ta.lua:3: in function <a.lua:2>\n\t[C]: in function 'xpcall'\n\ta.lua:2: in main chunk\n\t[C]: in ?\n`,
  );
});
