import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { load, node, projectWith, register } from "../plugin/bundlers.js";
import { executable } from "../support/moonlift.js";

test.each([
  ["moonlift run", [executable, "busy.lua"]],
  ["the Node loader", ["--import", register, "busy.lua"]],
])("a CPU profile of %s names Lua's functions", async (_, words) => {
  const root = projectWith({
    "busy.lua": `local work = {}
      function work.grind(rounds)
        local text = ""
        for round = 1, rounds do text = tostring(round):rep(20):upper() end
        return text
      end
      print(#work.grind(50000))`,
  });
  expect((await node(["--cpu-prof", "--cpu-prof-dir=profiles", ...words], root)).stdout).toBe("100\n");
  const names = readdirSync(join(root, "profiles"))
    .flatMap((name) => JSON.parse(readFileSync(join(root, "profiles", name), "utf8")).nodes)
    .map(({ callFrame }) => callFrame.functionName);
  expect(names).toContain("grind");
});

test("c8 reports the lines of a Lua file that did not run", async () => {
  const root = projectWith({
    "app.js": 'import "./signs.lua";',
    "signs.lua": `local function sign(x)
        if x < 0 then
          print("negative")
          return -1
        end
        return 1
      end
      local function unused()
        print("never")
      end
      local function later()
        coroutine.yield(sign(2))
      end
      print(coroutine.wrap(later)())`,
  });
  const command = [process.execPath, "--import", register, "app.js"];
  await node([load.resolve("c8/bin/c8.js"), "--reporter=lcovonly", ...command], root);
  const report = readFileSync(join(root, "coverage/lcov.info"), "utf8").split("SF:signs.lua")[1];
  const counts = Object.fromEntries([...report.matchAll(/^DA:(\d+),(\d+)/gm)].map((match) => match.slice(1)));
  expect([1, 2, 3, 4, 6, 9, 12, 14].filter((line) => counts[line] === "0")).toEqual([3, 4, 9]);
});
