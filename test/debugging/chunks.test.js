import { expect, test } from "vitest";
import { load, node, projectWith } from "../plugin/bundlers.js";

test("a debugger that comes late finds no chunk without a name", async () => {
  const root = projectWith({
    "app.cjs": `const lua = require(${JSON.stringify(load.resolve("moonlift"))}).createLua({ debug: true });
      const kept = [1, 2, 3, 4].map((number) => lua.run("return function() return " + number + " end"));
      const session = new (require("node:inspector").Session)();
      session.connect();
      session.on("Debugger.scriptParsed", ({ params }) => /^lua:/.test(params.url) && console.log(params.url));
      session.post("Debugger.enable");
      console.log(kept.map((chunk) => chunk()).join());`,
  });
  expect((await node(["app.cjs"], root)).stdout).toBe("1,2,3,4\n");
});
