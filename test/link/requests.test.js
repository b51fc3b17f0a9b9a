// What one module of a program asks of the others, and what a build says when that is dear.

import { expect, test } from "vitest";
import { analyseModule } from "../../src/compile.ts";
import { framesNotes } from "../../src/link/program/notes.ts";
import { examineProgram } from "../../src/link/program/whole-program.ts";
import { build, output } from "../support/building.js";
import { folderWith } from "../support/moonlift.js";

function examine(sources, options) {
  const modules = Object.entries(sources).map(([name, source]) =>
    analyseModule(source, { ...options, filename: `${name}.lua` }),
  );
  const { profileOf } = examineProgram(modules);
  const strengths = modules.map(({ facts }) => facts.reflection.strength);
  return { strengths, notes: framesNotes(modules).map(String), profile: profileOf(modules[0]), modules };
}

const main = "require('tool').look() require 'other'";
const other = "return function() return x end";
const looking = (body) => ({ main, other, tool: `return { look = function(f) ${body} end }` });

test.for([
  ["for i = 1, 9 do if debug.getupvalue(f, i) == '_ENV' then return i end end", "environment", "environment"],
  [
    "for i = 1, 9 do local n, v = debug.getupvalue(f, i) if n ~= '_ENV' then print(v) end end",
    "upvalues",
    "upvalues",
  ],
  ["return debug.getupvalue(function() return f end, 1)", undefined, undefined],
  ["return debug.getlocal(2, 1)", "frames", undefined],
  ["return debug.getlocal(1, 1)", undefined, undefined],
  ["debug.sethook(f, 'l')", "frames", "frames"],
  ["for level = 1, 9 do print(debug.getinfo(level)) end", "frames", "frames"],
  ["local n = 1 while debug.getinfo(n) do n = n + 1 end", "frames", "frames"],
  ["return debug.getinfo(f + 1), debug.getinfo(f)", undefined, undefined],
  ["error('far', 3)", undefined, undefined],
])("`%s` gives its caller %s, and a bystander %s", ([body, caller, bystander]) => {
  expect(examine(looking(body)).strengths.slice(0, 2)).toEqual([caller, bystander]);
});

test("a hook is granted with a note, unless it waits behind a switch", () => {
  const hook = "debug.sethook(f, 'l')";
  expect(examine(looking(hook)).notes).toEqual([expect.stringMatching(/tool.lua:1.*every module keeps/)]);
  expect(examine(looking(hook), { reflect: true }).notes).toEqual([]);
  expect(examine({ hook }).notes).toEqual([]);
  const refusal = [expect.stringMatching(/will throw, unless the build has --reflect/)];
  expect(examine(looking(`if f then ${hook} end`)).notes).toEqual(refusal);
  expect(examine({ ...looking(hook), main: "return function() require 'tool' end" }).notes).toEqual(refusal);
});

test("only the possible callers of a function that blames level 3 keep a record", () => {
  const { modules } = examine({
    main: "local M = {} function M.a() require('tool').look() end function M.b() end return M",
    tool: "return { look = function() error('far', 3) end }",
  });
  expect([...modules[0].facts.reflection.recorders].map(({ node }) => node.start)).toHaveLength(1);
});

test.for([
  ["return pcall(...), coroutine and 1", "none"],
  ["local function f() coroutine.yield() end return coroutine.wrap(function() f() end)", "confined"],
  ["local function f() coroutine.yield() end return coroutine.wrap(function() pcall(f) end)", "anywhere"],
  ["return { pause = function() coroutine.yield() end }", "anywhere"],
  ["return coroutine.yield", "anywhere"],
  ["return load(...)", "anywhere"],
])("in `%s` a yield can come from: %s", ([source, yielding]) => {
  expect(examine({ source }).profile.yielding).toBe(yielding);
});

test.for([
  ["return load(...) -- await", "plain"],
  ["return require 'js'", "yields"],
  ["return require(name).await", "yields"],
])("the main function of `%s` is: %s", ([source, main]) => {
  expect(examine({ source }).profile.main).toBe(main);
});

test("a package dumps the functions of another file, and reads the locals of one", async () => {
  const folder = folderWith({
    "main.lua": `local secret, tool = 7, require "tool"
      print(tool.copy(function() return 42 end)(), tool.firstLocal())`,
    "tool.lua": `return { copy = function(f) return load(string.dump(f)) end,
      firstLocal = function() local name, value = debug.getlocal(2, 1) return name, value end }`,
  });
  await build(folder, "main.lua");
  expect(await output(folder)).toBe("42\tsecret\t7\n");
});
