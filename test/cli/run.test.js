// `moonlift run` as a stand-in for `lua`: options, input, errors, output and depth.

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { executable, finish, folderWith, moonlift, start } from "../support/moonlift.js";

const cwd = folderWith({
  "args.lua": "print(#arg, arg[0], arg[-1], ...)",
  "greeting.lua": 'return { text = "hello" }',
  "init.lua": 'origin = "file"',
  "lib/found.lua": 'return "on the path"',
  "broken.lua": "local a = 1\nlocal b = = 2\n",
  "failing.lua": 'local function fail()\n  error("gave up")\nend\nio.write("before")\nfail()\n',
  "image.lua": Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 0]),
});
const run = (words, options) => moonlift(words, { cwd, ...options });
const printed = (stdout) => ({ stdout, stderr: "", status: 0 });

describe.concurrent("options", () => {
  test.for([
    [["run", "--", "args.lua", "-e", "é"], {}, "2\targs.lua\t--\t-e\té\n"],
    [["args.lua"], {}, `0\targs.lua\t${executable}\n`],
    [
      ["-ex=1", "-l", "greeting", "-lg=greeting", "-e", "print(x, greeting.text, g == greeting)"],
      {},
      "1\thello\ttrue\n",
    ],
    [["--lua=5.1", "-e", "print(_VERSION, arg)"], {}, "Lua 5.1\tnil\n"],
    [["-", "first"], { input: "print(..., arg[0])" }, "first\t-\n"],
    [[], { input: "#!/usr/bin/env lua\nprint(1 + 1)" }, "2\n"],
    [["-e", "print(io.read('n', 'l', 'a'))"], { input: "12 rest\nall" }, "12\t rest\tall\n"],
    [["-e", "print(origin)"], { env: { LUA_INIT: "origin = 1", LUA_INIT_5_4: "@init.lua" } }, "file\n"],
    [
      ["-E", "-e", "print(origin, package.path:find('lib/?', 1, true))"],
      { env: { LUA_INIT: "origin = 1", LUA_PATH: "lib/?" } },
      "nil\tnil\n",
    ],
    [
      ["-e", "print(require 'found', (require 'greeting').text)"],
      { env: { LUA_PATH: "lib/?.lua;;" } },
      "on the path\thello\n",
    ],
  ])("%j", async ([words, options, stdout]) => {
    expect(await run(words, options)).toEqual(printed(stdout));
  });

  test("-v names the dialect, and -W turns warnings on", async () => {
    const { stdout, stderr } = await run(["-v", "-e", "warn('unseen')", "-W", "-e", "warn('a', 'b')"]);
    expect(stdout).toMatch(/^Lua 5\.4 \(Moonlift [\d.]+\)\n$/);
    expect(stderr).toBe("Lua warning: ab\n");
  });

  test.for([["--help"], ["run", "--help"], ["compile", "--help"]])("%s %s has an example", async (words) => {
    expect(await run(words)).toMatchObject({
      stdout: expect.stringMatching(/Examples?:\n +moonlift /),
      status: 0,
    });
  });

  test("local time follows the zone", async () => {
    const code =
      "print(os.date('%H %z %Z', 1720000000), os.time{year=2024, month=7, day=1}, os.time{year=2024, month=7, day=1, isdst=false})";
    expect(await run(["-e", code], { env: { TZ: "Europe/Berlin" } })).toEqual(
      printed("11 +0200 CEST\t1719828000\t1719831600\n"),
    );
  });
});

describe.concurrent("bad input", () => {
  test.for([
    [["--fast"], 2, "unrecognized option '--fast' (see 'moonlift run --help')"],
    [["-e"], 2, "'-e' needs argument"],
    [["--lua", "6"], 2, "unknown Lua version '6': expected one of 5.1, 5.2, 5.3, 5.4, 5.5, jit"],
    [["absent.lua"], 1, "cannot open absent.lua: No such file or directory"],
    [["lib"], 1, "cannot read lib: Is a directory"],
    [["image.lua"], 1, "image.lua: not Lua text: this is a binary file"],
    [["broken.lua"], 1, "broken.lua:2:11: unexpected symbol near '='\n 2 | local b = = 2\n   |           ^"],
    [["-e", "error(setmetatable({}, { __tostring = function() return 'described' end }))"], 1, "described"],
  ])("%j", async ([words, status, message]) => {
    expect(await run(words)).toEqual({ stdout: "", stderr: `moonlift: ${message}\n`, status });
  });

  test("later syntax names the dialects that accept it", async () => {
    expect((await run(["--lua", "5.1", "-e", "x = 1 // 2"])).stderr).toContain("--lua 5.3 or --lua 5.4");
  });

  test("an uncaught error keeps the output, and shows only Lua's stack", async () => {
    const { stdout, stderr, status } = await run(["failing.lua"]);
    expect({ stdout, status }).toEqual({ stdout: "before", status: 1 });
    expect(stderr).toMatch(/^moonlift: failing\.lua:2: gave up\nstack traceback:\n.*\tfailing\.lua:2: in /s);
    expect(stderr).not.toMatch(/\.c?js/);
  });
});

describe.concurrent("files as people save them", () => {
  const text =
    'local text = [[é\n]]\nprint(text:byte(1, -1))\nprint(select(2, pcall(function() error("here") end)):match(":%d+:"))\n';
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  const forms = {
    "with a mark": `\ufeff${text}`,
    crlf: text.replaceAll("\n", "\r\n"),
    cr: text.replaceAll("\n", "\r"),
    "utf-16le": utf16,
    "utf-16be": Buffer.from(utf16).swap16(),
    ünfinished: text.trimEnd(),
  };

  test.for(Object.keys(forms))("%s, as a script and as a module", async (name) => {
    const folder = folderWith({ [`${name}.lua`]: forms[name] });
    expect(await moonlift(["-l", `m=${name}`, `${name}.lua`], { cwd: folder })).toEqual(
      printed("195\t169\t10\n:4:\n".repeat(2)),
    );
  });
});

describe.concurrent("output", () => {
  test("os.exit sets the status and flushes every file", async () => {
    const code = "io.open('unclosed.txt', 'w'):write('kept') io.write('partial') pcall(os.exit, 7)";
    expect(await run(["-e", code])).toEqual({ stdout: "partial", stderr: "", status: 7 });
    expect(readFileSync(join(cwd, "unclosed.txt"), "utf8")).toBe("kept");
  });

  test("files that a program drops are written out and closed", async () => {
    const code = `io.open("dropped.txt", "w"):write("kept") collectgarbage()
      for _ = 1, 500 do assert(assert(io.open("dropped.txt")):read("a") == "kept") end print("done")`;
    const limited = spawn(
      "sh",
      ["-c", 'ulimit -n 100 && exec "$@"', "sh", process.execPath, executable, "-e", code],
      { cwd },
    );
    expect(await finish(limited)).toEqual(printed("done\n"));
  });

  test("a slow reader gets everything", async () => {
    const child = start(["-e", "for line = 1, 200000 do print(line) end"]);
    child.stdout.on("readable", () => {});
    await setTimeout(500);
    const lines = Array.from({ length: 200000 }, (_, index) => `${index + 1}\n`);
    expect((await finish(child)).stdout === lines.join("")).toBe(true);
  });

  test("a closed pipe ends the program quietly", async () => {
    const child = start(["-e", "while true do pcall(print, 'again') end"]);
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, status] = await Promise.all([
      child.stderr.toArray(),
      new Promise((resolve) => child.on("exit", resolve)),
    ]);
    expect({ stderr, status }).toEqual({ stderr: [], status: 141 });
  });

  test("a prompt shows before the program waits for its answer", async () => {
    const child = start(["-e", "io.write('name? ') os.exit(io.read() == 'Lua')"]);
    child.stdout.once("data", () => child.stdin.write("Lua\n"));
    expect(await new Promise((resolve) => child.on("exit", resolve))).toBe(0);
  });

  test("a command's output keeps its place", async () => {
    expect(await run(["-e", "io.write('a') os.execute('echo b') print('c')"])).toEqual(printed("ab\nc\n"));
  });
});

test("the REPL prints expressions, continues statements and survives errors", async () => {
  const input =
    "1 + 1, 'two'\n=3\nfunction f()\nreturn 4\nend\nerror('oops')\n_PROMPT = '$ '\nf()\nio.read()\nread by Lua\n";
  const { stdout, stderr, status } = await run(["-i"], { input });
  expect(stdout.replace(/.*\n/, "")).toBe("> 2\ttwo\n> 3\n> >> >> > > $ 4\n$ read by Lua\n$ \n");
  expect(stderr).toMatch(/^stdin:1: oops\nstack traceback:/);
  expect(status).toBe(0);
});

test("recursion goes 150,000 calls deep, and endless recursion can be caught", async () => {
  const code = `
    local function count(depth, bottom) if depth == 0 then bottom() return 0 end return 1 + count(depth - 1, bottom) end
    local inside = coroutine.wrap(count)
    inside(150000, coroutine.yield)
    print(count(150000, os.time), inside())
    local function protected() return (select(2, pcall(protected))) end
    print(select(2, pcall(count, -1)):match("stack overflow"), protected():match("stack overflow"))`;
  expect(await run(["-e", code])).toEqual(printed("150000\t150000\nstack overflow\tstack overflow\n"));
});
