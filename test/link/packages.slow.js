// Libraries that a build has cut down to what they can reach still do what Lua does.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { luaVersions } from "../../runtime/versions.ts";
import { build, output } from "../support/building.js";
import { folderWith } from "../support/moonlift.js";
import { checkout } from "../support/packages.js";

describe.concurrent("a package", () => {
  const fixtures = join(checkout, "fixtures/whole-program");

  test.for(readdirSync(fixtures).filter((name) => name.endsWith(".lua")))(
    "prints what Lua does for %s",
    async (name) => {
      const source = readFileSync(join(fixtures, name));
      const folder = folderWith({ [name]: source });
      await build(folder, name, { lua: /-- lua: ([\w.]+)/.exec(source)[1], minify: true });
      expect(await output(folder)).toBe(readFileSync(join(fixtures, name.replace(/lua$/, "out")), "utf8"));
    },
  );

  test.for(luaVersions)("can hold the whole runtime for %s", async (lua) => {
    const folder = folderWith({ "main.lua": "print(('%5.1f'):format(_G['to' .. 'number'] '0x10'))" });
    await build(folder, "main.lua", { lua });
    expect(await output(folder)).toBe(" 16.0\n");
  });
});
