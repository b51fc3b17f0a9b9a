// What cannot be answered is refused aloud, and `--reflect` answers it.

import { describe, test } from "vitest";
import { folderWith, moonlift } from "../../support/moonlift.js";

const cwd = folderWith({
  "plain.lua": `
    local secret = 42
    local M = {}
    function M.read() return secret end
    function M.call(f) local mine = "local"; return (f()) end
    function M.callTwice(f) return (function() return (f()) end)() .. "" end
    return M`,
});

const run = async (code, ...options) =>
  (await moonlift([...options, "-e", `local plain = require "plain" ${code}`], { cwd })).stdout;

describe.concurrent.for([
  ["an upvalue", "return select(2, debug.getupvalue(plain.read, 1))", "42"],
  ["a local", "return plain.call(function() return (select(2, debug.getlocal(2, 2))) end)", "local"],
  [
    "a level's function",
    "return plain.callTwice(function() return (type(debug.getinfo(2).func)) end)",
    "function",
  ],
  [
    "a hook",
    "local n = 0 debug.sethook(function() n = n + 1 end, 'c') plain.read() debug.sethook() return n",
    "2",
  ],
])("%s in a file that does not reflect", ([, code, answer]) => {
  const program = `print(pcall(function() ${code} end))`;
  test("is refused", async ({ expect }) => expect(await run(program)).toMatch(/^false\t.*--reflect/));
  test("is reached with --reflect", async ({ expect }) =>
    expect(await run(program, "--reflect")).toBe(`true\t${answer}\n`));
});

test.concurrent("a function that a module holds is found from its level", async ({ expect }) => {
  const code = "print(plain.call(function() return debug.getinfo(2).func == plain.call end))";
  expect(await run(code)).toBe("true\n");
});

test.concurrent("a chunk that is loaded under a hook is traced", async ({ expect }) => {
  const code = `
    package.loaded.plain = nil
    local seen = false
    debug.sethook(function() seen = seen or debug.getinfo(2, "S").short_src:find("plain") ~= nil end, "l")
    require("plain").read()
    debug.sethook()
    print(seen)`;
  expect(await run(code)).toBe("true\n");
});

test.concurrent("bytecode and damaged dumps are refused with the reason", async ({ expect }) => {
  const code = `
    local dump = string.dump(plain.read)
    for _, bytes in ipairs {
      "\\27LuaT\\0", dump:sub(1, -2), (dump:gsub("\\1", "\\2")), (dump:gsub("5%.4", "5.1")), (dump:gsub("text", "test")),
    } do print((select(2, load(bytes, "=saved")))) end
    print((select(2, load(dump, "=saved", "t"))))`;
  expect((await run(code)).split("\n")).toEqual([
    "saved: bad binary format (this is Lua bytecode, and Moonlift needs the source)",
    "saved: bad binary format (truncated chunk)",
    "saved: bad binary format (made by another version of Moonlift)",
    "saved: bad binary format (version mismatch: made for Lua 5.1)",
    "saved: bad binary format (corrupted chunk)",
    "attempt to load a binary chunk (mode is 't')",
    "",
  ]);
});

test.concurrent("an uncaught error has Lua's traceback", async ({ expect }) => {
  const { stderr, status } = await moonlift(["-e", "require('plain').call(error)"], { cwd });
  expect([status, ...stderr.split("\n").slice(1)]).toEqual([
    1,
    "stack traceback:",
    "\t[C]: in function 'error'",
    "\t./plain.lua:5: in function 'plain.call'",
    "\t(command line):1: in main chunk",
    "\t[C]: in ?",
    "",
  ]);
});

test.concurrent.for(["5.1", "jit"])(
  "under --reflect, endless recursion in %s stops as deep as Lua's",
  async (lua, { expect }) => {
    const code =
      "local depth = 0 local function f() depth = depth + 1 f() end print(select(2, pcall(f)), depth)";
    const [message, depth] = (await run(code, "--reflect", "--lua", lua)).split("\t");
    expect(message).toBe("(command line):1: stack overflow");
    expect(Number(depth)).toBeGreaterThan(16_000);
    expect(Number(depth)).toBeLessThan(40_000);
  },
);
