import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { load, node, projectWith, register } from "./bundlers.js";

const tsx = pathToFileURL(load.resolve("tsx")).href;

test.each([
  ["module", tsx, register],
  ["commonjs", register, tsx],
])("the Node loader works beside tsx in a project of type %s", async (type, first, second) => {
  const root = projectWith({
    "package.json": JSON.stringify({ type }),
    "app.ts": `import { scale } from "./a.lua";
      import five from "./five.cjs";
      const result: number = scale(five);
      import("./b.lua").then((b) => console.log(result, b.default));
      try { scale(); } catch (error) { console.log(/at \\S*scale .*(a\\.lua:\\d+)/.exec(error.stack)[1]); }`,
    "a.lua":
      'local b, one = require "b", require("js:./one.ts").one\nlocal function scale(x) return b * x + one end\nreturn { scale = scale }',
    "b.lua": 'runs = (runs or 1) + 1\nfunction circular() return require "a" end\nreturn runs',
    "one.ts": "export const one: number = 1;",
    "five.cjs": "module.exports = 5;",
  });
  expect(await node(["--import", first, "--import", second, "app.ts"], root)).toEqual({
    stdout: "a.lua:2\n11 2\n",
    stderr: "",
    status: 0,
  });
});
