// Runs Debian's busted, luacheck and LDoc with no flag, and compares all that they write with what they write in Lua.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";
import { findProgram } from "../support/programs.js";

const project = {
  "src/stack.lua": `--- A stack.
    -- @module stack
    local stack, unused = {}
    --- Puts a value on top.
    -- @tparam table list the stack
    -- @param value anything but nil
    -- @treturn int the new height
    function stack.push(list, value) list[#list + 1] = value; height = #list return #list end
    return stack`,
  "spec/stack_spec.lua": `describe("a stack", function()
      local stack = require "stack"
      it("grows", function() assert.are.equal(1, stack.push({}, "a")) end)
      it("fails", function() assert.are.equal("two", stack.push({}, "a")) end)
      it("raises", function() stack.push(nil, "a") end)
      it("is watched", function() spy.on(stack, "push") stack.push({}, 1) assert.spy(stack.push).was.called(1) end)
      pending("shrinks")
    end)`,
};

/** Debian installs luacheck and LDoc for 5.1 alone, but they run in any version. */
const env = {
  HOME: folderWith(),
  LUA_PATH: ";;/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua",
  SOURCE_DATE_EPOCH: "0",
};

function outcome(cwd, { stdout, stderr, status }) {
  const pages = readdirSync(cwd, { recursive: true }).filter((name) => name.endsWith(".html"));
  const text = [stdout, stderr, ...pages.sort().map((name) => readFileSync(join(cwd, name), "utf8"))];
  return { status, text: text.map((part) => part.replaceAll(cwd, "").replace(/[\d.]+ seconds/, "")) };
}

const jobs = [
  ["busted", [], "2 successes / 1 failure / 1 error / 1 pending"],
  ["luacheck", ["src", "spec"], "height"],
  ["ldoc", ["src"], "the new height"],
].flatMap((job) => ["5.1", "5.4"].map((lua) => [job[0], lua, ...job.slice(1)]));

test.for(jobs)("%s gives the output that it gives in Lua %s", async ([tool, lua, words, sample]) => {
  const command = [findProgram(tool), ...words];
  const [real, own] = [folderWith(project), folderWith(project)];
  const expected = outcome(
    real,
    spawnSync(findProgram(`lua${lua}`), command, { cwd: real, env, encoding: "utf8" }),
  );
  expect(expected.text.join()).toContain(sample);
  expect(outcome(own, await moonlift(["--lua", lua, ...command], { cwd: own, env }))).toEqual(expected);
});

test("a C module is found in Debian's folders", async () => {
  const { stderr } = await moonlift(["-e", "require 'lfs.other'"]);
  expect(stderr).toMatch(/-linux-gnu\w*\/lua\/5\.4\/lfs\.so':\n\tit is a C module/);
});
