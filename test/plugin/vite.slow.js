import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { dependencies, installedPlugin, installedProject, load, node } from "./bundlers.js";

describe("on Vite's server side, a dependency's Lua shares the program's runtime", () => {
  const root = installedProject({
    ...dependencies,
    "main.lua": 'shared = "world"\nreturn { fail = function() error("no") end }',
    "server.js": `import { fail } from "./main.lua";
      import { LuaError } from "moonlift";
      import { greet } from "outer";
      import reader from "reader";
      export const results = [greet(), reader.script];
      try { fail(); } catch (error) { results.push(error instanceof LuaError); }`,
  });
  const expected = ["hello world", "./script.lua", true];
  const settings = () => ({ root, plugins: [installedPlugin(root)], logLevel: "silent" });

  test("in the dev server", async () => {
    const server = await load("vite").createServer({ ...settings(), server: { ws: false, watch: null } });
    onTestFinished(() => server.close());
    expect((await server.ssrLoadModule("/server.js")).results).toEqual(expected);
  });

  test("in a build", async () => {
    await load("vite").build({ ...settings(), build: { ssr: "server.js" } });
    const program = 'import("./dist/server.js").then(({ results }) => console.log(JSON.stringify(results)))';
    expect(JSON.parse((await node(["-e", program], root)).stdout)).toEqual(expected);
  });

  test("in Vitest", async () => {
    writeFileSync(
      join(root, "vitest.config.js"),
      'import lua from "moonlift/vite";\nexport default { plugins: [lua()], test: { globals: true } };',
    );
    writeFileSync(
      join(root, "a.test.js"),
      `import { results } from "./server.js";\ntest("runs", () => expect(results).toEqual(${JSON.stringify(expected)}));`,
    );
    const vitest = join(dirname(load.resolve("vitest/package.json")), "vitest.mjs");
    const { stdout } = await node([vitest, "run", "--reporter=json", "--configLoader=native"], root);
    expect(JSON.parse(stdout).testResults).toMatchObject([
      { message: "", assertionResults: [{ failureMessages: [], status: "passed" }] },
    ]);
  });
});
