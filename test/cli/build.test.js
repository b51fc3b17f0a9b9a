// `moonlift build` as its user sees it: what it prints, what it writes, and what it leaves alone.

import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { folderWith, moonlift, start } from "../support/moonlift.js";
import { contentsOf, node, run } from "../support/packages.js";

const build = (cwd, ...words) => moonlift(["build", "a.lua", "-o", "out", ...words], { cwd });

describe.concurrent("build", () => {
  test("prints what it wrote, and a failed build leaves that whole", async () => {
    const folder = folderWith({ "a.lua": "return 1", "README.md": "# A", LICENSE: "Ours." });
    const { stdout } = await build(folder, "--name", "@me/b", "--package-version", "2.0.0");
    expect(stdout).toMatch(/out\/index\.js +[\d.]+ kB +[\d.]+ kB gzipped\n.*Built @me\/b in out\n$/s);
    const before = contentsOf(join(folder, "out"));
    expect(before["README.md"]).toBe("# A");
    expect(JSON.parse(before["package.json"])).toMatchObject({
      version: "2.0.0",
      license: "SEE LICENSE IN LICENSE",
    });
    writeFileSync(join(folder, "a.lua"), "return = 1");
    expect(await build(folder)).toMatchObject({ status: 1, stderr: expect.stringContaining("a.lua:1:8:") });
    expect(contentsOf(join(folder, "out"))).toEqual(before);
  });

  test("removes its own old files and no others", async () => {
    const folder = folderWith({
      "a.lua": "",
      "README.md": "ours",
      "out/README.md": "theirs",
      "out/notes": "kept",
    });
    await build(folder);
    await build(folder, "--bin");
    const files = contentsOf(join(folder, "out"));
    expect(files).toMatchObject({ "README.md": "theirs", notes: "kept", "bin.js": expect.any(String) });
    expect(files["index.js"]).toBeUndefined();
  });

  test("does not overwrite a file that it did not write, or one changed since", async () => {
    const foreign = folderWith({ "a.lua": "", "out/package.json": "{}" });
    expect((await build(foreign)).stderr).toMatch(
      /will not overwrite out\/package\.json: no build has written it/,
    );
    expect(contentsOf(join(foreign, "out"))).toEqual({ "package.json": "{}" });

    const edited = folderWith({ "a.lua": "" });
    await build(edited);
    writeFileSync(join(edited, "out/index.js"), "// by hand");
    expect((await build(edited)).stderr).toMatch(/out\/index\.js: it has been changed since the last build/);
  });

  test("does not write through a link", async () => {
    const folder = folderWith({ "a.lua": "", precious: "kept", "out/notes": "" });
    symlinkSync(join(folder, "precious"), join(folder, "out/index.js"));
    expect((await build(folder)).status).toBe(1);
    expect(readFileSync(join(folder, "precious"), "utf8")).toBe("kept");
  });

  test.for([
    [["--name", "Not Valid"], 2, /--name/],
    [["--alias", "lfs"], 2, /MODULE=FILE/],
    [["--include", "absent"], 1, /include: module 'absent' not found/],
  ])("refuses %j", async ([words, status, message]) => {
    const folder = folderWith({ "a.lua": "" });
    expect(await build(folder, ...words)).toMatchObject({ status, stderr: expect.stringMatching(message) });
    expect(existsSync(join(folder, "out"))).toBe(false);
  });

  test("--bin makes a command with arguments, waiting and an exit status", async () => {
    const folder = folderWith({
      "a.lua": `local js = require "js"
        io.write(js.await(js.global.Promise:resolve(...)), " ", #arg, "\\n")
        if arg[2] == "fail" then error "no" end
        os.exit(3)`,
    });
    await build(folder, "--bin", "--name", "greet");
    expect(JSON.parse(readFileSync(join(folder, "out/package.json"))).bin).toEqual({ greet: "bin.js" });
    expect(await run("out/bin.js", ["é"], folder)).toEqual({ stdout: "é 1\n", stderr: "", status: 3 });
    const failed = await node(["out/bin.js", "x", "fail"], folder);
    expect(failed).toEqual({
      stdout: "x 2\n",
      stderr: "greet: a.lua:3: no\nstack traceback:\n\ta.lua:3\n",
      status: 1,
    });
  });

  test("a command's traceback shows each function of a coroutine once", async () => {
    const folder = folderWith({
      "a.lua": `local function small(n) if n == 0 then error "no" end
        return 1 + small(n - 1) end
        local steps = { yield = coroutine.yield }
        function steps.large(n) return small(n), function() return n end end
        coroutine.wrap(function() steps.large(1) end)()`,
    });
    await build(folder, "--bin");
    const { stderr } = await node(["out/bin.js"], folder);
    expect(stderr.match(/(?<=\ta\.lua:)\d+/g)).toEqual(["1", "2", "4", "5", "5"]);
  });

  test("--watch follows required files, and recovers from an error", async () => {
    const folder = folderWith({ "a.lua": `return (require "b")` });
    const child = start(["build", "a.lua", "-o", "out", "--watch"], { cwd: folder });
    let errors = "";
    child.stderr.on("data", (text) => (errors += text));
    const until = (check) => vi.waitFor(check, { timeout: 30_000 });
    try {
      await until(() => expect(errors).toContain("module 'b' not found"));
      for (const word of ["appeared", "edited"]) {
        writeFileSync(join(folder, "b.lua"), `return "${word}"`);
        await until(() => expect(readFileSync(join(folder, "out/index.js"), "utf8")).toContain(`"${word}"`));
      }
    } finally {
      child.kill();
    }
  });
});
