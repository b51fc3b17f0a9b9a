import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { esbuildOptions, load, node, projectWith, webpackCompiler } from "./bundlers.js";

const files = {
  "src/app.js": 'import "./main.lua";',
  "src/main.lua": 'print((require "part"))',
  "src/part.lua": 'return "first"',
};

function watchRollupLike(name, root, report) {
  const watcher = load(name).watch({
    input: join(root, "src/app.js"),
    output: { dir: join(root, "out") },
    plugins: [load(`moonlift/${name}`)()],
  });
  watcher.on(
    "event",
    ({ code, error }) => (code === "BUNDLE_END" || code === "ERROR") && report(error?.message),
  );
  return () => watcher.close();
}

function watchWebpackLike(name, root, report) {
  const compiler = webpackCompiler(name, root, {}, "browser", { mode: "none", devtool: false });
  const watching = compiler.watch({}, (_, stats) =>
    report(stats.toJson({ all: false, errors: true }).errors[0]?.message),
  );
  return () => new Promise((resolve) => watching.close(resolve));
}

async function watchEsbuild(_, root, report) {
  const options = esbuildOptions(root);
  options.plugins.push({
    name: "report",
    setup: ({ onEnd }) => onEnd(({ errors }) => report(errors[0]?.text)),
  });
  const context = await load("esbuild").context(options);
  await context.watch();
  return () => context.dispose();
}

describe.concurrent("watch mode picks up edits to a required file, and recovers from errors", () => {
  test.for([
    ["rollup", watchRollupLike, "out/app.js"],
    ["rolldown", watchRollupLike, "out/app.js"],
    ["esbuild", watchEsbuild, "out/app.js"],
    ["webpack", watchWebpackLike, "out/app.cjs"],
    ["rspack", watchWebpackLike, "out/app.cjs"],
  ])("%s", async ([name, watch, bundle], { expect }) => {
    const root = projectWith(files);
    let outcome;
    const stop = await watch(name, root, (error) => {
      outcome = error ?? "built";
    });
    const until = (check) => vi.waitFor(check, { timeout: 40_000, interval: 100 });
    const prints = (text) => async () => {
      expect(outcome).toBe("built");
      expect((await node([bundle], root)).stdout).toBe(`${text}\n`);
    };
    /** A watcher can miss a write made just as its build ends, so the write is repeated. */
    const edit = async (file, text, check) => {
      const write = () => writeFileSync(join(root, "src", file), text);
      const timer = setInterval(write, 2500);
      write();
      await until(check).finally(() => clearInterval(timer));
    };
    try {
      await until(prints("first"));
      await edit("part.lua", "return +", () => expect(outcome).toContain("unexpected symbol"));
      await edit("part.lua", 'return (require "later")', () =>
        expect(outcome).toContain("'later' not found"),
      );
      await edit("later.lua", 'return "second"', prints("second"));
    } finally {
      await stop();
    }
  });
});

test("Vite's server side runs an edited module afresh", async () => {
  const root = projectWith({ "main.lua": 'return (require "part")', "part.lua": "return 0" });
  const plugins = [load("moonlift/vite")()];
  const server = await load("vite").createServer({
    root,
    plugins,
    logLevel: "silent",
    server: { ws: false },
  });
  try {
    for (const count of [0, 1, 2, 3]) {
      await vi.waitFor(
        async () => {
          const { default: value } = await server.ssrLoadModule("/main.lua");
          if (value !== count) writeFileSync(join(root, "part.lua"), `return ${count}`);
          expect(value).toBe(count);
        },
        { timeout: 20_000, interval: 200 },
      );
    }
  } finally {
    await server.close();
  }
});

test("Vitest imports Lua through the Vite plugin", async () => {
  const plugin = JSON.stringify(load.resolve("moonlift/vite"));
  const root = projectWith({
    "vitest.config.js": `import moonlift from ${plugin};\nexport default { plugins: [moonlift()], test: { globals: true } };`,
    "sum.lua": 'local add = require "add"\nreturn { sum = function(a, b) return add(a, b) end }',
    "add.lua": "return function(a, b) return a + b end",
    "sum.test.js": `import { sum } from "./sum.lua";
      test("adds", () => expect(sum(2, 3)).toBe(5));
      test("fails in Lua", () => sum(2));`,
  });
  const vitest = join(dirname(load.resolve("vitest/package.json")), "vitest.mjs");
  const { stdout } = await node([vitest, "run", "--reporter=json", "--configLoader=native"], root);
  const [adds, fails] = JSON.parse(stdout).testResults[0].assertionResults;
  expect(adds.status).toBe("passed");
  expect(fails.failureMessages[0]).toContain(
    "add.lua:1: attempt to perform arithmetic on a nil value (local 'b')",
  );
});
