// A build finds the modules and commands that the real LuaRocks installs, and reads the tree that it leaves.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Inputs } from "../../src/package/inputs.ts";
import { findProject } from "../../src/package/project.ts";
import { RockTree } from "../../src/package/rocks/tree.ts";
import { folderWith } from "../support/moonlift.js";
import { run } from "../support/packages.js";
import { findProgram } from "../support/programs.js";

const rockspec = (version, text) => `package = "kit" version = "${version}" source = { url = "." }\n${text}`;
const listing = (file) => `build = { type = "builtin", modules = { kit = "${file}" } }`;

/** Each has its rockspecs, and the other files, whose text is their name. */
const rocks = {
  "platforms and installed files": [
    {
      "kit-1.0-1.rockspec": rockspec(
        "1.0-1",
        `build = { type = "builtin",
          modules = { kit = "a/init.lua", ["kit.io"] = "any.lua", ["kit.sub.init"] = "sub.lua" },
          install = { lua = { "a/extra.lua", ["kit.b"] = "a/c.lua", ["kit.types"] = "kit.d.tl" },
            bin = { "bin/one.lua", two = "bin/2.lua" } },
          platforms = { unix = { modules = { ["kit.io"] = "unix.lua" } }, win32 = { modules = { w = "any.lua" } } } }`,
      ),
    },
    "a/init.lua any.lua unix.lua sub.lua a/extra.lua a/c.lua kit.d.tl bin/one.lua bin/2.lua lua/copied.lua",
  ],
  "detection under src": [
    { "kit-1.0-1.rockspec": rockspec("1.0-1", `rockspec_format = "3.0" build = { type = "builtin" }`) },
    "src/kit/init.lua src/kit/a/b.lua src/spec/c.lua src/test.lua lib/other.lua bin/run",
  ],
  "detection at the root": [
    { "kit-1.0-1.rockspec": rockspec("1.0-1", `rockspec_format = "3.0" build = {}`) },
    "kit.lua kit/more.lua tests.lua spec/a.lua",
  ],
  "several versions": [
    {
      "kit-1.0rc1-1.rockspec": rockspec("1.0rc1-1", listing("rc.lua")),
      "rockspec/kit-1.0-1.rockspec": rockspec("1.0-1", listing("release.lua")),
      "rockspecs/kit-0.10-1.rockspec": rockspec("0.10-1", listing("old.lua")),
    },
    "rc.lua release.lua old.lua",
  ],
};

const textsOf = (modules) =>
  Object.fromEntries([...modules].map(([name, file]) => [name, readFileSync(file, "utf8")]));

test.for(Object.entries(rocks))("%s", async ([, [rockspecs, names]]) => {
  const files = Object.fromEntries(names.split(" ").map((name) => [name, `-- ${name}`]));
  const [folder, tree] = [folderWith({ ...rockspecs, ...files }), folderWith()];
  const { status, stderr } = await run(findProgram("luarocks"), ["make", "--tree", tree], folder);
  expect(status, stderr).toBe(0);
  const installed = new RockTree(tree, "5.4", new Inputs()).rock("kit");
  const { rockspec: read } = findProject(folder, {}, new Inputs());
  expect(read.version).toBe(installed.version);
  expect(textsOf(read.modules)).toEqual(textsOf(installed.modules));
  const commands = readdirSync(installed.folder).includes("bin")
    ? readdirSync(join(installed.folder, "bin"))
    : [];
  expect([...read.commands.keys()]).toEqual(commands);
});
