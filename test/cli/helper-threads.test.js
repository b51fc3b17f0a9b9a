// The priorities of the engine's helper threads, with the process's processor time under the test's control.

import { getPriority } from "node:os";
import { describe, expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";

const cwd = folderWith({
  // The second reading is the first that is judged, and the script goes on after that judgement.
  "usage.cjs": `
    process.cpuUsage = (earlier) => {
      if (earlier) setImmediate(() => require("node:fs").writeFileSync("judged-" + process.pid, ""));
      return { user: Number(process.env.MICROSECONDS), system: 0 };
    };`,
  "priorities.lua": `
    local function niceness(stat) return stat:match("%)" .. (" %S+"):rep(16) .. " (%S+)") end
    local id = io.open("/proc/self/stat"):read("n")
    while not io.open("judged-" .. id) do os.execute("sleep 0.05") end
    print(niceness(io.open("/proc/thread-self/stat"):read("a")))
    print(niceness(io.popen("cat /proc/self/stat"):read("a")))
    for stat in io.popen("cat /proc/" .. id .. "/task/*/stat"):lines() do print(niceness(stat)) end`,
});

async function priorities(microseconds) {
  const env = { NODE_OPTIONS: "--require ./usage.cjs", MICROSECONDS: String(microseconds) };
  const { stdout, stderr } = await moonlift(["priorities.lua"], { cwd, env });
  expect(stderr).toBe("");
  const [script, command, ...threads] = stdout.trim().split("\n").map(Number);
  return { script, command, lowered: threads.filter((niceness) => niceness > getPriority()).length };
}

describe.runIf(process.platform === "linux" && getPriority() < 19)("helper threads", () => {
  const usual = { script: getPriority(), command: getPriority() };

  test("yield when the process fills the machine, while the script and its commands do not", async () => {
    const { lowered, ...others } = await priorities(1e12);
    expect(others).toEqual(usual);
    expect(lowered).toBeGreaterThanOrEqual(4);
  });

  test("keep their priority when the process has only a part of the machine", async () => {
    expect(await priorities(1000)).toEqual({ ...usual, lowered: 0 });
  });
});
