import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { load, node, projectWith, register } from "../plugin/bundlers.js";

const files = {
  "src/signs.lua": `local M = {}
function M.sign(x)
  if x < 0 then
    return -1
  end
  return 1
end
function M.total(items, step)
  local sum = 0
  for _, item in ipairs(items) do sum = sum + item * M.sign(item) end
  for i = 1, #items, step do sum = sum + i end
  return coroutine.wrap(function() coroutine.yield(sum) return 0 end)
end
function M.unused()
  print("never")
end
return M`,
  "src/untested.lua": "local function f(x)\n  if x then return 1 end\n  return 2\nend\nreturn f",
  "src/computed.lua": "local x = 1\nreturn { x = x }",
};
const use = `const next = total([1, 2], 1); next(); next();
  const name = "./src/computed.lua";
  const { x } = await import(/* @vite-ignore */ name);`;

/** For each Lua file: the lines that did not run, and each line that has a branch with how often that was taken. */
function reportIn(root) {
  const records = readFileSync(join(root, "coverage/lcov.info"), "utf8")
    .split("SF:")
    .filter((record) => /^.*\.lua\n/.test(record));
  const summaryOf = (record) => ({
    missed: [...record.matchAll(/^DA:(\d+),0/gm)].map((match) => Number(match[1])),
    branches: [...record.matchAll(/^BRDA:(\d+),\d+,\d+,(\S+)/gm)].map((match) => `${match[1]}: ${match[2]}`),
  });
  return Object.fromEntries(records.map((record) => [/\w+\.lua/.exec(record)[0], summaryOf(record)]));
}

test.each(["v8", "istanbul"])(
  "Vitest's %s provider counts every file, and only Lua's branches",
  async (provider) => {
    const coverage = { provider, include: ["src/**/*.lua"], reporter: ["lcovonly"] };
    const root = projectWith({
      ...files,
      "vitest.config.js": `import moonlift from ${JSON.stringify(load.resolve("moonlift/vite"))};
      export default { plugins: [moonlift()], test: { globals: true, coverage: ${JSON.stringify(coverage)} } };`,
      "a.test.js": `import { total } from "./src/signs.lua";\ntest("runs", async () => { ${use} expect(x).toBe(1); });`,
    });
    const vitest = join(dirname(load.resolve("vitest/package.json")), "vitest.mjs");
    const { status, stdout, stderr } = await node(
      [vitest, "run", "--coverage", "--configLoader=native"],
      root,
    );
    expect(status, stdout + stderr).toBe(0);
    expect(reportIn(root)).toEqual({
      "signs.lua": { missed: [4, 15, 16], branches: ["3: 0", "3: 2"] },
      "untested.lua": { missed: [1, 2, 3, 5], branches: ["2: 0", "2: 0"] },
      "computed.lua": { missed: [], branches: [] },
    });
  },
);

test("c8 finds no branch untaken but Lua's, and with --all counts every file", async () => {
  const root = projectWith({ ...files, "app.js": `import { total } from "./src/signs.lua";\n${use}` });
  const measure = async (...options) => {
    const command = [process.execPath, "--import", register, "app.js"];
    await node([load.resolve("c8/bin/c8.js"), "--reporter=lcovonly", ...options, ...command], root);
    return reportIn(root);
  };
  const { branches, missed } = (await measure())["signs.lua"];
  expect(branches.filter((branch) => branch.endsWith(": 0"))).toEqual(["3: 0"]);
  expect(await measure("--all", "--extension=.lua", "--extension=.js")).toMatchObject({
    "signs.lua": { missed },
    "untested.lua": { missed: [1, 2, 3, 4, 5] },
  });
});
