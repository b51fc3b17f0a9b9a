// Tables that pass what the engine's objects, maps and arrays can hold. Each needs a few gigabytes.

import { expect, test } from "vitest";
import { finish, start } from "../../support/moonlift.js";

async function output(source) {
  const { stdout, stderr } = await finish(start(["-e", source], { timeout: 280_000 }));
  return stdout + stderr;
}

test("a table takes nine million string keys", async () => {
  const source = `
    local t = {}
    for i = 1, 9000000 do t["k" .. i] = i end
    print(t.k1, t["k" .. 9000000], next(t))`;
  expect(await output(source)).toBe("1\t9000000\tk1\t1\n");
});

test("a hash part that is full raises an error, and loses nothing", async () => {
  const source = `
    local t, n = {}, 0
    print(pcall(function() while true do t[-n - 1] = true n = n + 1 end end))
    print(n, t[-n], t[-n - 1])`;
  expect(await output(source)).toBe("false\tnot enough memory\n16777216\ttrue\tnil\n");
});

test("so does an array", async () => {
  const source = `
    local t = {}
    print(pcall(function() for i = 1, math.huge do t[i] = i end end))
    print(pcall(table.insert, t, 0))
    print(#t > 133000000, t[#t] == #t)`;
  expect(await output(source)).toBe("false\tnot enough memory\nfalse\tnot enough memory\ntrue\ttrue\n");
});
