// What goes into a package: the modules that Lua would load, and only the runtime that they use.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build, output } from "../support/building.js";
import { folderWith } from "../support/moonlift.js";
import { node } from "../support/packages.js";

async function printed(files, entry = "main.lua", options = {}) {
  const folder = folderWith(files);
  await build(folder, entry, typeof options === "function" ? options(folder) : options);
  return output(folder);
}

describe.concurrent("require", () => {
  test("runs a module once, when it is first required", async () => {
    const files = {
      "main.lua": `print "main" local a = require "a" print(a == require "a", package.loaded.a == a)
        package.loaded.a = nil print(a == require "a") local function never() require "b" end`,
      "a.lua": `print("a", ...) return {}`,
      "b.lua": `print "b"`,
    };
    expect(await printed(files)).toBe("main\na\ta\ta.lua\ntrue\ttrue\na\ta\ta.lua\nfalse\n");
  });

  test("follows cycles, back to the entry too", async () => {
    const files = {
      "main.lua": `local M = { name = "main" } package.loaded[...] = M print(require("a").other) return M`,
      "a.lua": `return { other = require("main").name }`,
    };
    expect(await printed(files)).toBe("main\n");
  });

  test("prefers package.preload, and lets pcall survive a missing module", async () => {
    const files = {
      "main.lua": `package.preload.a = function() return "preloaded" end package.preload["b.c"] = function() end
        print((require "a"), (require "b.c"), (pcall(require, "absent")), select(2, pcall(require, "d")))`,
      "a.lua": `return "file"`,
      "d.lua": `return "d"`,
    };
    expect(await printed(files)).toBe("preloaded\ttrue\tfalse\td\td.lua\n");
  });

  test("looks beside the entry before it looks beside the requiring file", async () => {
    const files = {
      "shop/init.lua": `require "shop.net.json"`,
      "shop/net/json.lua": `print((require "json"), (require "util"))`,
      "shop/net/util.lua": `return "inner"`,
      "shop/util.lua": `return "outer"`,
      "json.lua": `return "json"`,
    };
    expect(await printed(files, "shop")).toBe("json\touter\n");
  });

  test("takes roots, computed names and replacements from the options", async () => {
    const files = {
      "app/main.lua": `for _, name in ipairs { "far", "rules.one", "rules.two", "lfs" } do print((require(name))) end
        print(require("socket").now(2), require("js:./helper.js").twice(4), require("js:node:path").sep)`,
      "app/helper.js": "export const twice = (x) => 2 * x;",
      "app/rules/one.lua": "return 1",
      "app/rules/two.lua": "return 2",
      "vendor/far.lua": `return "far"`,
      "shims/lfs.lua": `return "no lfs"`,
      "shims/socket.js": "export function now(x) { return x + 1; }",
    };
    const options = (folder) => ({
      path: [join(folder, "vendor")],
      include: ["far", "rules.*", "lfs"],
      alias: { lfs: join(folder, "shims/lfs.lua"), socket: join(folder, "shims/socket.js") },
    });
    expect(await printed(files, "app/main.lua", options)).toBe("far\n1\n2\nno lfs\n3\t8\t/\n");
  });

  test("makes an imported package a dependency, in the author's own range", async () => {
    const folder = folderWith({
      "package.json": `{ "dependencies": { "@scope/pad": "^2.1.0" } }`,
      "main.lua": `return require "js:@scope/pad/left", require "js:node:fs"`,
    });
    const { files } = await build(folder, "main.lua");
    expect(JSON.parse(files["package.json"]).dependencies).toEqual({ "@scope/pad": "^2.1.0" });
  });

  test("stops for a missing module only if loading would fail", async () => {
    const folder = folderWith({
      "lazy.lua": `return function() return require "absent" end`,
      "eager.lua": `require "inner"`,
      "guarded.lua": `pcall(require, "inner")`,
      "inner.lua": `\nlocal x = require "not.there"`,
    });
    await expect(build(folder, "eager.lua")).rejects.toThrow(
      /^inner\.lua:2:11: module 'not\.there' not found:\n {2}no file '.*not\/there\.lua'\n.*there\/init\.lua'/,
    );
    expect((await build(folder, "guarded.lua")).warnings).toEqual([]);
    expect((await build(folder, "lazy.lua")).warnings).toEqual([
      expect.stringContaining("lazy.lua:1:26: module 'absent'"),
    ]);
  });

  test("reads files as people save them", async () => {
    const files = {
      "größe 1/main.lua": `\ufeff#!/usr/bin/lua\r\nprint(pcall(require "naïve"))`,
      "größe 1/naïve.lua": Buffer.from(`\ufeffreturn function()\r\rerror "é" end`, "utf16le"),
    };
    expect(await printed(files, "größe 1/main.lua")).toBe("false\tnaïve.lua:3: é\n");
  });
});

describe.concurrent("the runtime in a package", () => {
  test("has the compiler where load is reached, and says why", async () => {
    const folder = folderWith({
      "main.lua": `require "inner"`,
      "inner.lua": `print(load "return ('x'):rep(2)"())`,
    });
    expect((await build(folder, "main.lua")).compilerNote.message).toMatch(/^inner\.lua:1:7: .*compiler/);
    expect(await output(folder)).toBe("xx\n");
  });

  test("refuses aloud a string function that only a computed key reaches", async () => {
    const folder = folderWith({ "main.lua": "return function(object, key) return object[key] end" });
    await build(folder, "main.lua");
    expect(await output(folder, `console.log(library("a", "absent")); library("a", "upper")`)).toMatch(
      /^undefined\n.*string\.upper is not in this bundle/s,
    );
  });

  test("does arithmetic on strings", async () => {
    expect(await printed({ "main.lua": `print("10" + 1, "3" * "4", -"2")` })).toBe("11\t12\t-2\n");
  });

  test("shares no globals with another package", async () => {
    const source =
      "count = (count or 0) + 1 string.mark = count return { seen = function() return count end }";
    const [one, two] = [folderWith({ "main.lua": source }), folderWith({ "main.lua": `${source} ` })];
    await Promise.all([build(one, "main.lua"), build(two, "main.lua")]);
    const other = JSON.stringify(join(two, "out/index.js"));
    expect(await output(one, `import other from ${other}; console.log(library.seen(), other.seen())`)).toBe(
      "1 1\n",
    );
  });

  test("prints to the console where there is no Node", async () => {
    const folder = folderWith({ "main.lua": `print("é", os.time() > 0, (io.open "main.lua"))` });
    await build(folder, "main.lua");
    const program = `process.getBuiltinModule = undefined; await import("./out/index.js")`;
    expect((await node(["--input-type=module", "-e", program], folder)).stdout).toBe("é\ttrue\tnil\n");
  });
});

test("the same input gives the same bytes, wherever it lies", async () => {
  const [one, two] = [folderWith(), folderWith()];
  const source = new URL("shop", import.meta.url);
  cpSync(source, join(one, "shop"), { recursive: true });
  cpSync(source, join(two, "deep/copy"), { recursive: true });
  const [first, second] = await Promise.all([build(one, "shop"), build(two, "deep/copy")]);
  expect(first.files).toEqual(second.files);
  expect(Object.values(first.files).join()).not.toContain(one);
});

test("a map has the Lua source, and has debuggers ignore the runtime", async () => {
  const source = "return function() return 1 end";
  const { files } = await build(folderWith({ "my lib.lua": source }), "my lib.lua");
  const { sources, sourcesContent, ignoreList } = JSON.parse(files["index.js.map"]);
  expect(sourcesContent[sources.indexOf("my lib.lua")]).toBe(source);
  expect(sources.filter((_, index) => !ignoreList.includes(index))).toEqual(["my lib.lua"]);
});

test.for([
  ["2.5-2", "2.5.0"],
  ["scm-1", "0.0.0-scm"],
  ["1.02.3rc1-0", "1.2.3-rc1"],
])("the rockspec's version %s is %s", async ([version, expected]) => {
  const folder = folderWith({
    "a.rockspec": `package = "Lua A" version = "${version}"`,
    "src/a.lua": "return 1",
  });
  const manifest = JSON.parse((await build(folder, ".")).files["package.json"]);
  expect(manifest).toMatchObject({ name: "lua-a", version: expected });
});

test.for([
  ["while true do end", /step/],
  ["package = os.getenv 'HOME'", /a\.rockspec:1: attempt to index a nil value/],
  ["build = { modules = { a = 'gone.lua' } }", /cannot read .*gone\.lua: no such file/],
])("the rockspec `%s` is refused", async ([rockspec, message]) => {
  await expect(build(folderWith({ "a.rockspec": rockspec }), ".")).rejects.toThrow(message);
});
