import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { bundlers, fixtureProject, load, node, projectWith, register } from "./bundlers.js";

const luaFrames = (stack) =>
  [...stack.matchAll(/at (?:\S*\.)?(\w+) \(.*?(\w+\.lua:\d+:\d+)\)/g)].map((match) =>
    match.slice(1).join(" "),
  );

/** Some minifiers keep too few mappings for the column to be that of the very token. */
function expectFixtureOutput({ stdout, stderr, status }, keepsColumns = true) {
  const comparable = (frames) => (keepsColumns ? frames : frames.map((frame) => frame.replace(/:\d+$/, "")));
  const expectFrames = ({ stack }, frames) =>
    expect(comparable(luaFrames(stack))).toEqual(comparable(frames));
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  const [printed, report] = stdout.split("\n");
  const { results, failures } = JSON.parse(report);
  expect(printed).toBe("lazy runs");
  expect(results).toEqual({
    total: "€7.50",
    title: "Corner Shop",
    early: "shop money",
    late: "shop money audit",
    lazy: "€3.00 after shop money audit",
  });
  expect(failures[0].message).toMatch(/src\/money\.lua:6: negative amount$/);
  expectFrames(failures[0], ["check money.lua:6:22", "format money.lua:10:3", "refund shop.lua:18:43"]);
  expectFrames(failures[1], [
    "check money.lua:6:22",
    "formatLater money.lua:16:3",
    "settle shop.lua:24:24",
    "refundSlowly shop.lua:29:16",
  ]);
}

const brokenFiles = {
  "src/app.js": 'import "./main.lua";',
  "src/main.lua": 'require "broken"',
  "src/broken.lua": "local a = 1\nlocal b = 'é' + + 2\n",
};
const reason = "unexpected symbol near '+'";
const frame = " 2 | local b = 'é' + + 2\n   |                 ^";

const expectRollupError = (error, root) => {
  expect(error).toMatchObject({ loc: { file: join(root, "src/broken.lua"), line: 2, column: 16 }, frame });
  expect(error.message).toContain(reason);
};
const expectText = ({ message }) => {
  expect(message).toContain(`src/broken.lua:2:17: ${reason}`);
  for (const line of frame.split("\n")) expect(message).toContain(line);
};
const expectCompileError = {
  rollup: expectRollupError,
  rolldown: ({ errors }, root) => expectRollupError(errors[0], root),
  vite: ({ errors }, root) => expectRollupError(errors[0], root),
  esbuild: ({ errors }) =>
    expect(errors).toMatchObject([
      {
        text: reason,
        location: { file: "src/broken.lua", line: 2, column: 17, lineText: "local b = 'é' + + 2" },
      },
    ]),
  webpack: expectText,
  rspack: expectText,
};

describe.each(Object.entries(bundlers))("%s", (name, build) => {
  const root = fixtureProject();
  const outputs = (ending) =>
    readdirSync(join(root, "out"))
      .filter((file) => file.endsWith(ending))
      .map((file) => readFileSync(join(root, "out", file), "utf8"));
  let bundle;
  beforeAll(async () => {
    bundle = await build(root, { path: ["lib"] });
  });

  test("the bundle gives the right results, and stacks that name Lua", async () => {
    expectFixtureOutput(await node(["--enable-source-maps", bundle], root), !name.endsWith("pack"));
  });

  test("a browser bundle has one runtime, and nothing of Node, eval or unused libraries", () => {
    const code = outputs("js").join("\n");
    expect(code.match(/table index is NaN/g)).toHaveLength(1);
    expect(code).not.toMatch(/["'`]node:|\beval\b|invalid order function/);
  });

  test("the map ignores the runtime and not the Lua files", () => {
    const sources = outputs(".map")
      .map((json) => JSON.parse(json))
      .flatMap((map) =>
        map.sources.map((source, index) => ({
          source,
          isIgnored: (map.ignoreList ?? map.x_google_ignoreList ?? []).includes(index),
        })),
      );
    const verdicts = (pattern) =>
      new Set(sources.filter(({ source }) => pattern.test(source)).map(({ isIgnored }) => isIgnored));
    expect(verdicts(/dist\/runtime\//)).toEqual(new Set([true]));
    expect(verdicts(/\.lua/)).toEqual(new Set([false]));
  });

  test("a compile error has its place and its source line", async () => {
    const broken = projectWith(brokenFiles);
    expectCompileError[name](await build(broken).catch((error) => error), broken);
  });
});

describe("the Node loader", () => {
  const run = (root, env) => node(["--import", register, "src/app.js"], root, env);

  test("gives the right results, and stacks that name Lua", async () => {
    expectFixtureOutput(await run(fixtureProject()));
  });

  test("a compile error has its place and its source line, and none of the compiler's stack", async () => {
    const { stderr, status } = await run(projectWith(brokenFiles));
    expectText({ message: stderr });
    expect(stderr).not.toContain("dist/src");
    expect(status).toBe(1);
  });

  test("follows LUA_PATH and the dialect in package.json", async () => {
    const root = projectWith({
      "package.json": '{ "type": "module", "moonlift": { "lua": "5.1" } }',
      "src/app.js": 'import "./main.lua";',
      "src/main.lua": 'print(_VERSION, require "far")',
      "elsewhere/far.lua": "return 4 / 2",
    });
    expect((await run(root, { LUA_PATH: "elsewhere/?.lua;;" })).stdout).toBe("Lua 5.1\t2\n");
  });
});

describe("files as people save them", () => {
  const text =
    '-- first\nlocal _, message = pcall(function() error("é") end)\nreturn message:match("%d+: .*")';
  const variants = {
    mark: `\ufeff${text}`,
    crlf: text.replaceAll("\n", "\r\n"),
    cr: text.replaceAll("\n", "\r"),
    utf16: Buffer.from(`\ufeff${text}`, "utf16le"),
    shebang: text.replace("-- first", "#!/usr/bin/env lua"),
  };
  const names = Object.keys(variants);
  const root = projectWith({
    ...Object.fromEntries(names.map((name) => [`src/dé jà/${name}.lua`, variants[name]])),
    "src/dé jà/latin.lua": Buffer.from('return ("\xe9"):byte(1, -1) -- \xe9', "latin1"),
    "src/dé jà/all of them.lua": `print(${[...names, "latin"].map((name) => `(require "${name}")`)})`,
    "src/app.js":
      'import text from "./dé jà/utf16.lua"; import "./dé jà/all of them.lua"; console.log(text);',
  });
  const expected = { stdout: `${"2: é\t".repeat(names.length)}233\n2: é\n`, stderr: "", status: 0 };

  test.each(["rollup", "vite", "esbuild", "rspack"])("%s", async (name) => {
    expect(await node([await bundlers[name](root)], root)).toEqual(expected);
  });

  test("the Node loader", async () => {
    expect(await node(["--import", register, "src/app.js"], root)).toEqual(expected);
  });

  test("a file that is not Lua text gets one line", async () => {
    const binary = projectWith({ "src/app.js": 'import "./a.lua";', "src/a.lua": "\x1bLua\x54\0" });
    const { errors } = await bundlers.esbuild(binary).catch((error) => error);
    expect(errors.map((error) => error.text)).toEqual([
      expect.stringMatching(/^src\/a\.lua: not Lua text: .*$/),
    ]);
  });
});

describe("options", () => {
  test.each(["rolldown", "vite", "esbuild", "rspack"])("%s gives a Node target real files", async (name) => {
    const root = projectWith({
      "src/app.js": 'import "./main.lua";',
      "src/main.lua": 'io.write(io.open("note.txt"):read("a"))',
      "note.txt": "from a file",
    });
    expect((await node([await bundlers[name](root, {}, "node")], root)).stdout).toBe("from a file");
  });

  test.each([{}, { debug: true }])(
    "Rollup alone can bundle the compiler for load, with %j",
    async (options) => {
      const root = projectWith({
        "src/app.js": 'import "./a.lua";',
        "src/a.lua": 'print(load("return 6 * 7")())',
      });
      expect((await node([await bundlers.rollup(root, options)], root)).stdout).toBe("42\n");
    },
  );

  test("a missing module is an error at its require", async () => {
    const root = projectWith({
      "src/app.js": 'import "./a.lua";',
      "src/a.lua": '\nlocal x = require "gone"',
    });
    const { errors } = await bundlers.esbuild(root).catch((error) => error);
    expect(errors[0].text).toContain("module 'gone' not found:\n  no file 'src/gone.lua'");
    expect(errors[0].location.line).toBe(2);
  });

  test("types lets TypeScript check an import", async () => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: "preserve",
      allowArbitraryExtensions: true,
    };
    const root = projectWith({
      "src/app.js": 'import "./a.lua";',
      "src/a.lua":
        "local M = {}\n---@param x number\n---@return number\nfunction M.twice(x) return 2 * x end\nreturn M",
      "tsconfig.json": JSON.stringify({ compilerOptions, files: ["src/use.ts"] }),
    });
    await bundlers.esbuild(root, { types: true });
    writeFileSync(
      join(root, "src/use.ts"),
      'import { twice } from "./a.lua";\ntwice(1).toFixed();\ntwice("1");\n',
    );
    const { stdout } = await node([join(load.resolve("typescript/package.json"), "../bin/tsc")], root);
    expect(stdout.trim().split("\n")).toEqual([expect.stringMatching(/^src\/use\.ts\(3,7\): error TS2345/)]);
  });

  test("a wrong option is named", () => {
    const plugin = load("moonlift/vite");
    expect(() => plugin({ paths: [] })).toThrow("unknown Moonlift option 'paths'");
    expect(() => plugin({ path: "lib" })).toThrow("'path' must be an array of strings");
    expect(() => plugin({ lua: "6" })).toThrow("unknown Lua version");
  });
});
