// How `require` comes to a built-in C module or to something else, under `run` and in a bundle.

import { realpathSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { build, output } from "../support/building.js";
import { folderWith, moonlift } from "../support/moonlift.js";

describe.concurrent("run", () => {
  const cwd = realpathSync(
    folderWith({ "cjson.lua": "return 'mine'", "lpeg.so": "", "zlib.so": "", "inner/file.txt": "inside" }),
  );
  const run = (code, ...words) =>
    moonlift([...words, "-e", code], { cwd, env: { LUA_PATH: "./?.lua", LUA_CPATH: "./?.so" } });

  test("a Lua file wins, and a library does not", async () => {
    expect((await run("print(require 'cjson', require 'lpeg'.P(1):match 'a')")).stdout).toBe("mine\t2\n");
  });

  test("any other C module is named as one", async () => {
    expect((await run("require 'zlib'")).stderr).toMatch(/zlib\.so':\n\tit is a C module.*--alias/);
  });

  test("the script can change directory", async () => {
    const code = `local lfs = require "lfs"
      print(lfs.chdir "inner", io.open "file.txt":read(), lfs.currentdir():match "%w+$", lfs.chdir "inner")`;
    expect((await run(code)).stdout).toBe(
      "true\tinside\tinner\tnil\tUnable to change working directory to 'inner'\nNo such file or directory\n\n",
    );
  });

  test("a directory's lock ends with the program", async () => {
    const code = "print(require 'lfs'.lock_dir 'inner' ~= nil, lfs.lock_dir 'inner') os.exit(0)";
    for (const _ of [1, 2]) expect((await run(code)).stdout).toBe("true\tnil\tFile exists\n");
  });

  test("a pipe is no terminal, and sleeping takes time", async () => {
    const code = `local system = require "system"
      local start = system.monotime()
      system.sleep(0.02)
      print(require "term".isatty(io.stdout), system.monotime() - start > 0.019, system.gettime() - os.time() < 2)`;
    expect((await run(code)).stdout).toBe("false\ttrue\ttrue\n");
  });

  test("an error without a value is silent before 5.3, as busted expects", async () => {
    expect(await run("error()", "--lua", "5.1")).toEqual({ stdout: "", stderr: "", status: 1 });
  });
});

describe("build", () => {
  const marks = { lfs: "lockfile.lfs", lpeg: "lpeg-pattern", cjson: "T_OBJ_BEGIN" };

  async function bundle(source, options, files) {
    const folder = folderWith({ "main.lua": source, ...files });
    const built = await build(folder, "main.lua", options?.(folder));
    const code = Object.entries(built.files).flatMap(([name, text]) => (name.endsWith("js") ? text : []));
    const held = Object.keys(marks).filter((name) => code.join().includes(marks[name]));
    return [held, (await output(folder)).trim()];
  }

  const optional = "print((pcall(require, 'lfs')), (pcall(require, 'cjson')))";

  test("has what is required outside pcall", async () => {
    const source = `${optional} print(require "re".match("ab", "{.}"))`;
    expect(await bundle(source)).toEqual([["lpeg"], "false\tfalse\na"]);
  });

  test("has what is included", async () => {
    expect(await bundle(optional, () => ({ include: ["cjson"] }))).toEqual([["cjson"], "false\ttrue"]);
  });

  test("prefers a Lua file or an alias, but never the file that asks", async () => {
    const files = {
      "lfs.lua": "return 1",
      "other.lua": "return 2",
      "compat/cjson.lua": "return require 'cjson'",
    };
    const source = "print(require 'lfs', require 'lpeg', require 'compat.cjson'.encode(3))";
    const options = (folder) => ({ alias: { lpeg: `${folder}/other.lua` } });
    expect(await bundle(source, options, files)).toEqual([["cjson"], "1\t2\t3"]);
  });

  test("names any other C module as one", async () => {
    await expect(bundle("require 'zlib'", undefined, { "zlib.so": "" })).rejects.toThrow(
      /is a C module.*--alias/,
    );
  });
});
