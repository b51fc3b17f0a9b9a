// Rockspecs are read as LuaRocks reads them. Most tests stop before bundling, which is the slow part of a build.

import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { describeFailure } from "../../src/cli/failure.ts";
import { subpathsOf } from "../../src/package/exports.ts";
import { loadGraph } from "../../src/package/graph.ts";
import { problemsOf } from "../../src/package/graph-problems.ts";
import { Inputs } from "../../src/package/inputs.ts";
import { findProject } from "../../src/package/project.ts";
import { compareVersions, parseDependency, satisfies } from "../../src/package/rocks/version.ts";
import { build, output } from "../support/building.js";
import { folderWith } from "../support/moonlift.js";
import { node } from "../support/packages.js";

const rockspec = (text, name = "kit") =>
  `package = "${name}" version = "1.0-1" source = { url = "." } ${text}`;
const kit = (text, files = {}) => ({
  "kit-1.0-1.rockspec": rockspec(text),
  "kit.lua": "return {}",
  ...files,
});

/** Lists `kit.lua`, and each of these as `kit.NAME`. */
function kitWith(modules, { main = "return {}", text = "", files = {} } = {}) {
  const names = Object.keys(modules);
  const listed = names.map((name) => `["kit.${name}"] = "kit/${name}.lua"`);
  const sources = names.filter((name) => modules[name]).map((name) => [`kit/${name}.lua`, modules[name]]);
  const build = `build = { modules = { kit = "kit.lua", ${listed} } }`;
  return kit(`${text} ${build}`, { "kit.lua": main, ...Object.fromEntries(sources), ...files });
}

/** The files that LuaRocks leaves in `lua_modules` for a rock with these modules. */
function installed(name, version, modules, text = "") {
  const record = `lua_modules/lib/luarocks/rocks-5.4/${name}/${version}`;
  const files = Object.keys(modules).map((module) => `["${module}.lua"] = "0"`);
  return {
    [`${record}/${name}-${version}.rockspec`]: `package = "${name}" description = { license = "MIT" } ${text}`,
    [`${record}/rock_manifest`]: `rock_manifest = { lua = { ${files} } }`,
    [`${record}/doc/LICENSE`]: `The terms of ${name}.`,
    ...Object.fromEntries(
      Object.entries(modules).map(([module, code]) => [`lua_modules/share/lua/5.4/${module}.lua`, code]),
    ),
  };
}

function plan(files, options = {}, target = ".") {
  const [folder, inputs] = [folderWith(files), new Inputs()];
  try {
    const project = findProject(join(folder, target), options, inputs);
    const graph = loadGraph(project, options, inputs);
    const warnings = problemsOf(graph, project, options).map(describeFailure);
    const modules = [...graph.modules.values()].map(({ name, file }) => [name, relative(folder, file)]);
    const commands = project.commands.map(({ command }) => command);
    const links = Object.fromEntries(
      [...graph.modules.values()].map(({ name, links }) => [
        name,
        links.map(({ specifier }) => relative(folder, specifier)),
      ]),
    );
    return { ...project, commands, warnings, links, modules: Object.fromEntries(modules) };
  } catch (error) {
    return { failure: describeFailure(error) };
  }
}

describe("versions", () => {
  test("are in LuaRocks' order", () => {
    const order =
      "0.9-1 1.0alpha-1 1.0beta2-1 1.0rc1-1 1.0rc2-1 1.0-1 1.0-10 1.0a-1 1.0.1-1 1.10-1 cvs-1 scm-1 dev-1";
    const words = order.split(" ");
    expect(words.toReversed().sort(compareVersions)).toEqual(words);
  });

  test.for([
    ["lua ~> 5.1", "5.1.4", "5.2"],
    ["lpeg >= 0.10, ~= 0.11", "0.12-1", "0.11-2"],
    ["owner/Kit 1.0", "1.0-3", "1.1-1"],
    ["kit>1.0,<=2", "2.0-1", "1.0-1"],
  ])("'%s' admits %s and not %s", ([text, admitted, refused]) => {
    expect([admitted, refused].map((version) => satisfies(version, parseDependency(text)))).toEqual([
      true,
      false,
    ]);
  });
});

describe("the choice of a rockspec", () => {
  test.for([
    [["kit-1.0rc1-1", "kit-1.0-1", "kit-0.10-1"], "kit-1.0-1"],
    [["kit-1.9-1", "rockspec/kit-1.10-1"], "rockspec/kit-1.10-1"],
    [["kit-2.0-1", "rockspecs/kit-scm-1"], "rockspecs/kit-scm-1"],
    [["kit-2.0-1", "other"], "other"],
  ])("among %j is %s", ([names, expected]) => {
    const files = Object.fromEntries(names.map((name) => [`${name}.rockspec`, rockspec("")]));
    const { rockspec: chosen, folder } = plan({ ...files, "kit.lua": "" });
    expect(relative(folder, chosen.path)).toBe(`${expected}.rockspec`);
  });

  test("among several rocks is the folder's own, or the one that lists the file", () => {
    const files = (folder) => ({
      [`${folder}/kit-1.0-1.rockspec`]: rockspec(`build = { modules = { kit = "a.lua" } }`),
      [`${folder}/extra-2.0-1.rockspec`]: rockspec(`build = { modules = { extra = "b.lua" } }`, "extra"),
      [`${folder}/a.lua`]: "",
      [`${folder}/b.lua`]: "",
    });
    expect(plan(files("lua-kit"), {}, "lua-kit").rockspec.name).toBe("kit");
    expect(plan(files("both"), {}, "both").failure).toMatch(/several rocks.*extra-2.0-1.*kit-1.0-1/);
    expect(plan(files("both"), {}, "both/b.lua").rockspec.name).toBe("extra");
  });
});

describe("the modules of a rock", () => {
  test("include those for Unix, and leave out what is not Lua", () => {
    const text = `build = {
      modules = { kit = "kit.lua", ["kit.io"] = "any.lua", ["kit.core"] = { sources = { "core.c" } } },
      install = { lua = { "extra.lua", ["kit.types"] = "kit.d.tl" }, bin = { "run.bat", "bin/shell" } },
      platforms = {
        unix = { modules = { ["kit.io"] = "unix.lua" }, install = { bin = { go = "bin/go.lua" } } },
        windows = { modules = { ["kit.registry"] = "windows.lua" } } } }`;
    const files = {
      "unix.lua": `pcall(require, "kit.core")`,
      "extra.lua": "",
      "bin/go.lua": "",
      "run.bat": "",
    };
    const { modules, commands, warnings } = plan(kit(text, { ...files, "bin/shell": "#!/bin/sh\nexit" }));
    expect(modules).toEqual({ kit: "kit.lua", "kit.io": "unix.lua", extra: "extra.lua", go: "bin/go.lua" });
    expect(commands).toEqual(["go"]);
    expect(warnings).toEqual([expect.stringContaining("'run.bat'"), expect.stringContaining("'shell'")]);
  });

  test("are detected in format 3", () => {
    const { modules, commands, main } = plan({
      "kit-1.0-1.rockspec": rockspec(`rockspec_format = "3.0" build = { type = "builtin" }`),
      "src/kit/init.lua": `require "kit.a.b"`,
      "src/kit/a/b.lua": "",
      "src/kit/unused.lua": "",
      "src/spec/kit_spec.lua": "",
      "src/test.lua": "",
      "lib/other.lua": "",
      "bin/kitchen": "#!/usr/bin/env lua",
    });
    expect(Object.keys(modules)).toEqual(["kit", "kit.a.b", "kit.unused", "kitchen"]);
    expect([main.name, commands]).toEqual(["kit", ["kitchen"]]);
  });

  test("that the entry cannot reach are warnings at most", () => {
    const { modules, warnings } = plan(
      kitWith(
        {
          absent: undefined,
          garbled: "local =",
          lonely: `require "socket.nothing"`,
          needy: `require "kit.lonely"`,
          refusing: `if jit then print() end error "not here"`,
          nginx: "return ngx.shared",
          careful: `if not ngx then return end return ngx.shared`,
        },
        { main: `return function(name) return require("kit." .. name) end` },
      ),
    );
    expect(Object.keys(modules)).not.toContain("kit.garbled");
    expect(warnings.map((text) => text.split("\n")[0])).toEqual([
      expect.stringMatching(/^'kit\.absent' is left out: cannot read/),
      expect.stringMatching(/^'kit\.garbled' is left out: kit\/garbled\.lua:1:7/),
      expect.stringMatching(/'kit\.lonely'.*'kit\.needy'.* will throw.*'socket\.nothing' not found/),
      expect.stringMatching(/'kit\.nginx' will throw.*no global 'ngx'/),
      expect.stringMatching(/'kit\.refusing' will throw.*refusing\.lua:1:25/),
    ]);
  });

  test("that the entry requires must compile, and not be in C", () => {
    expect(plan(kitWith({ a: "local =" }, { main: `require "kit.a"` })).failure).toMatch(/^kit\/a\.lua:1:7/);
    const text = `build = { modules = { kit = "kit.lua", core = "core.c" } }`;
    expect(plan(kit(text, { "kit.lua": `require "core"` })).failure).toMatch(/C module.*core\.c.*--alias/);
  });

  test("are subpaths without the rock's name, also where none is the entry", () => {
    const text = `build = { modules = { ["kit.a.b"] = "kit.lua", ["other.c"] = "c.lua" } }`;
    const exports = ["./kit/a/b", "./other/c"].map((subpath, stem) => ({ subpath, stem }));
    expect(Object.fromEntries(subpathsOf(plan(kit(text, { "c.lua": "" })), exports))).toEqual({
      "./a/b": 0,
      "./kit/a/b": 0,
      "./other/c": 1,
    });
  });

  test("are not found by the last part of their names", () => {
    const main = `require "kit.pad" require "kit.lfs" pcall(require, "bit")`;
    const files = (start = "") => ({
      ...kit(`rockspec_format = "3.0" dependencies = { "luafilesystem" }`),
      "src/kit/any.lua": `return function(name) return require("other." .. name) end`,
      "src/kit/init.lua": `${start} ${main}`,
      "src/kit/pad.lua": `return require "pad"`,
      "src/kit/lfs.lua": `return require "lfs"`,
      "src/kit/bit.lua": "",
      ...installed("pad", "1.0-1", { pad: `require "pad.left"`, "pad/left": `pcall(require, "left")` }),
    });
    const { links } = plan(files());
    expect(links["kit.pad"]).toEqual(["lua_modules/share/lua/5.4/pad.lua"]);
    expect([...links["kit.any"], ...links["kit.lfs"]]).not.toContain("src/kit/lfs.lua");
    expect([links.kit, links["pad.left"]]).toEqual([["src/kit/pad.lua", "src/kit/lfs.lua"], []]);
    expect(plan(files(`if not pcall(require, "kit.bit") then require "bit" end`)).warnings).toEqual([]);
    expect(plan(files(`package.path = "src/kit/?.lua"`)).links.kit).toContain("src/kit/bit.lua");
  });

  test("can be excluded, unless the entry needs them to load", () => {
    const modules = { a: "return 1", "x.one": "local =", "x.two": "return 2", user: `require "kit.x.two"` };
    const options = { exclude: ["kit.x.*"] };
    const lazy = plan(kitWith(modules, { main: `return function() require "kit.x.one" end` }), options);
    expect(Object.keys(lazy.modules)).toEqual(["kit", "kit.a", "kit.user"]);
    expect(lazy.warnings).toEqual([expect.stringMatching(/'kit\.user' will throw.*left out by --exclude/)]);
    expect(plan(kitWith(modules, { main: `require "kit.x.two"` }), options).failure).toMatch(/--exclude/);
  });
});

describe("dependencies", () => {
  test.for([
    ["lua >= 5.1", "5.4"],
    ["lua ~> 5.1", "5.1"],
    ["lua >= 5.1, < 5.4", "5.3"],
    ["lua == 5.2", "5.2"],
    ["lua >= 5.1.4, < 5.2", "5.1"],
    ["lua >= 5.5", "5.5"],
    ["luajit >= 2", "jit"],
  ])("'%s' gives the dialect %s, unless it is named", ([line, dialect]) => {
    const files = kit(`dependencies = { "${line}" }`);
    expect([plan(files).dialect, plan(files, { lua: "5.3" }).dialect]).toEqual([dialect, "5.3"]);
  });

  test("that are absent are named with their command", () => {
    const text = `dependencies = { "lpeg", "pad == 1.2", platforms = { unix = { "owner/lua-wrap >= 2" } } }`;
    const { failure } = plan(kitWith({}, { text, main: `require "wrap"` }));
    expect(failure).toMatch(
      /'owner\/lua-wrap >= 2' is not installed.*luarocks install --tree \S+ owner\/lua-wrap$/,
    );
    expect(plan(kitWith({}, { text })).warnings).toEqual([
      expect.stringMatching(/luarocks install --tree \S*lua_modules pad 1\.2$/),
      expect.stringContaining("lua-wrap"),
    ]);
  });

  test("that are absent are blamed once, and only for their own modules", () => {
    const modules = {
      a: `require "resty.http"`,
      b: `require "resty.http.headers"`,
      c: `require "elsewhere"`,
    };
    const { warnings } = plan(kitWith(modules, { text: `dependencies = { "lua-resty-http" }` }));
    expect(warnings).toEqual([
      expect.stringMatching(/^the rock 'lua-resty-http' is not installed/),
      expect.stringMatching(/^the subpaths of 'kit.a', 'kit.b' will throw.*luarocks install/s),
      expect.stringMatching(/^the subpath of 'kit.c' will throw.*--alias$/s),
    ]);
  });

  test("that are built in are included even under pcall", async () => {
    const main = `return require "kit.files"`;
    const files = `local found, lfs = pcall(require, "lfs") return { mode = found and lfs.attributes(".", "mode") }`;
    const folder = folderWith(kitWith({ files }, { main, text: `dependencies = { "luafilesystem" }` }));
    await build(folder, ".");
    expect(await output(folder, `import { mode } from "./out/index.js"; console.log(mode)`)).toBe(
      "directory\n",
    );
  });

  test("that are installed C modules are called that", () => {
    const files = {
      ...installed("fast", "1.0-1", { fast: `require "fast.core"` }),
      "lua_modules/lib/lua/5.4/fast/core.so": "",
    };
    expect(plan(kitWith({}, { main: `require "fast"`, files })).failure).toMatch(
      /C module.*core\.so.*--alias/,
    );
  });

  test("of the wrong version are pointed out", () => {
    const files = installed("pad", "1.0rc1-1", { pad: "" });
    const { warnings } = plan(kitWith({}, { text: `dependencies = { "pad >= 1.0" }`, files }));
    expect(warnings).toEqual([expect.stringMatching(/'pad >= 1\.0' is wanted.* has pad 1\.0rc1-1/)]);
  });

  test("are bundled with their licences, and commands keep their names", async () => {
    const folder = folderWith({
      ...kit(`dependencies = { "pad", "unused" }
        build = { modules = { kit = "kit.lua" }, install = { bin = { "bin/first", second = "bin/2.lua" } } }`),
      "kit.lua": `return { pad = require "pad" }`,
      "bin/first": `#!/usr/bin/env lua\nprint(require("kit").pad(...))`,
      "bin/2.lua": `print "two"`,
      ...installed(
        "pad",
        "1.0-1",
        {
          pad: `return function(side) return (require("pad_" .. side)) end`,
          pad_left: `return (require "space")`,
        },
        `dependencies = { "space" }`,
      ),
      ...installed("space", "2.0-1", { space: `return "wide"` }),
      ...installed("unused", "1.0-1", { unused: "" }),
    });
    const { files, warnings } = await build(folder, ".");
    const { bin, exports, files: shipped } = JSON.parse(files["package.json"]);
    expect(warnings).toEqual([]);
    expect(Object.keys(exports)).toEqual([".", "./package.json"]);
    expect(await output(folder, `console.log(library.pad("left"))`)).toBe("wide\n");
    expect((await node([join("out", bin.first), "left"], folder)).stdout).toBe("wide\n");
    expect((await node([join("out", bin.second)], folder)).stdout).toBe("two\n");
    expect(shipped).toContain("THIRD-PARTY-LICENSES.txt");
    expect(files["THIRD-PARTY-LICENSES.txt"].match(/The terms of \w+/g)).toEqual([
      "The terms of pad",
      "The terms of space",
    ]);
  });
});
