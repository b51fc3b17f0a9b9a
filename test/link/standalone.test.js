// A module from `compile`, imported under Node and bundled for a browser.

import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { luaVersions } from "../../runtime/versions.ts";
import { standardLibrary } from "../../src/check/standard-library.ts";
import { compile } from "../../src/compile.ts";
import { checkout, node, projectWithMoonlift } from "../support/packages.js";

const compiled = (source, options) => compile(source, options).code;

describe.concurrent("a compiled module", () => {
  test.for([
    "cases/error-levels-and-values",
    "errors/argument-checkers",
    "library/exit-closing",
    "library/coroutine-5.1",
    "library/package-5.1",
    "memory/finalizers",
    "memory/proxies",
  ])("prints what Lua does for %s", async (name) => {
    const path = join(checkout, "fixtures", `${name}.lua`);
    const source = readFileSync(path);
    const lua = /-- lua: (\S+)/.exec(source)[1];
    const folder = projectWithMoonlift({ "a.js": compiled(source, { filename: basename(path), lua }) });
    const { stdout, stderr } = await node([join(folder, "a.js")], dirname(path));
    expect(stdout, stderr).toBe(readFileSync(path.replace(/lua$/, "out"), "utf8"));
  });

  test("takes arguments as a script, and finds Lua files when it runs", async () => {
    const folder = projectWithMoonlift({
      "a.js": compiled(`io.write(require("b").twice(...), " ", arg[2])`),
      "b.lua": "return { twice = function(x) return 2 * x end }",
    });
    expect((await node(["a.js", "21", "é"], folder)).stdout).toBe("42 é");
  });

  test("exports its result, and shares globals with the modules of its dialect", async () => {
    const folder = projectWithMoonlift({
      "a.js": compiled("shared = 1 string.len = nil return { class = ..., f = function() return 2 end }", {
        filename: "lib/a.lua",
      }),
      "b.js": compiled("return { shared, ('a').len == nil }"),
      "c.js": compiled("return shared", { lua: "5.1" }),
      "main.js": `import a, { class as name, f } from "./a.js"; import b from "./b.js"; import c from "./c.js";
        console.log(name, f(), a.f === f, [...b], c);`,
    });
    expect((await node(["main.js"], folder)).stdout).toBe("a 2 true [ 1, true ] undefined\n");
  });

  test("is refused by a runtime for another format", async () => {
    const code = compiled("return 1", { filename: "old.lua" }).replace(/format: \d+/, "format: 0");
    const { stderr } = await node(["a.js"], projectWithMoonlift({ "a.js": code }));
    expect(stderr).toMatch(/old\.lua has module format 0, not \d+: compile it again/);
  });

  test("is bundled for a browser without Node's modules, and without what it does not use", async () => {
    const folder = projectWithMoonlift({ "a.js": compiled("print(('x'):rep(2), os.getenv 'HOME')") });
    await build({ absWorkingDir: folder, entryPoints: ["a.js"], bundle: true, outfile: "out.js" });
    expect(readFileSync(join(folder, "out.js"), "utf8")).not.toMatch(/node:|function gsub|\beval\b/);
    expect((await node(["out.js"], folder)).stdout).toBe("xx\tnil\n");
  });

  test.for(luaVersions)("can import each member of %s's library by itself", async (lua) => {
    const paths = [...standardLibrary(lua).keys()].filter((path) => {
      return (
        !/^(arg|jit\..*)$/.test(path) && !compiled(`return type(${path})`, { lua }).includes("everything")
      );
    });
    const source = paths.map((path) => `print("${path}", type(${path}))`).join("\n");
    const folder = projectWithMoonlift({ "a.js": compiled(source, { lua }) });
    const { stdout, stderr } = await node(["a.js"], folder);
    expect(stdout.split("\n"), stderr).toHaveLength(paths.length + 1);
    expect(stdout).not.toContain("\tnil");
  });
});
