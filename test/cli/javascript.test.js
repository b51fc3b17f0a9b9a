// Scripts that use JavaScript under `moonlift run`.

import { expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";

const sleep = `local js = require "js"
  return function(ms) js.await(js.new(js.global.Promise, function(done) js.global.setTimeout(done, ms) end)) end`;

function run(script, files = {}, words = ["main.lua"]) {
  return moonlift(words, { cwd: folderWith({ "main.lua": script, "sleep.lua": sleep, ...files }) });
}

test.concurrent("a script awaits through a module, with its output in order", async () => {
  const script = `local sleep = require "sleep"
    io.write("a ") sleep(1) print(pcall(sleep, 1))
    package.loaded.js.global.console.log({list = {1}})
    print(coroutine.wrap(function() sleep(1) coroutine.yield("b") end)(), ...)`;
  expect(await run(script, {}, ["main.lua", "c"])).toEqual({
    stdout: "a true\n{ list: [ 1 ] }\nb\tc\n",
    stderr: "",
    status: 0,
  });
});

test.concurrent("js:NAME imports built-ins, packages and files beside the one that asks", async () => {
  const files = {
    "lib/user.lua": 'return require("js:./value.mjs").value',
    "lib/value.mjs": "export const value = await 'inner';",
    "value.mjs": "export const value = 'outer';",
    "node_modules/twice/package.json": '{"exports": {"import": "./index.mjs"}}',
    "node_modules/twice/index.mjs": "export default (x) => 2 * x;",
  };
  const script = `print(require("js:node:path").posix.join("a", "b"), require("js:twice").default(2))
    print(require("js:./value.mjs").value, (require "lib.user"))
    print(select(2, pcall(require, "js:absent")).code)`;
  expect((await run(script, files)).stdout).toBe("a/b\t4\nouter\tinner\nERR_MODULE_NOT_FOUND\n");
});

test.concurrent("a script that does not name js runs plainly, and is told how to await", async () => {
  const script = `print(require("j" .. "s:node:path").posix.sep) require("j" .. "s").await(1)`;
  const { stdout, stderr, status } = await run(script);
  expect([stdout, status]).toEqual(["/\n", 1]);
  expect(stderr).toMatch('require "js" in the main script');
});

test.concurrent("chunks on the command line wait for each other", async () => {
  const { stdout } = await run("print(x)", {}, ["-e", "require 'sleep'(1) x = 1", "main.lua"]);
  expect(stdout).toBe("1\n");
});

test.concurrent.for([
  ["sleep(1) error('late')", 1, /^moonlift: main.lua:1: late\nstack traceback:/],
  [
    "js.await(js.global.Promise.reject(js.new(js.global.Error, 'no')))",
    1,
    /^moonlift: main.lua:1: Error: no/,
  ],
  ["js.global.setTimeout(function() error('in a timer') end)", 1, /main.lua:1: in a timer/],
  ["js.await(js.new(js.global.Promise, function() end))", 1, /never settles/],
  ["js.global.process.exitCode = 6", 6, /^$/],
  ["sleep(1) os.exit(3)", 3, /^$/],
  ["sleep(1) os.exit(4, true)", 4, /^$/],
  ["js.global.setInterval(function() pcall(os.exit, 5) end)", 5, /^$/],
])("%s", async ([code, status, stderr]) => {
  const result = await run(`local js, sleep = require "js", require "sleep" io.write("kept") ${code}`);
  expect(result).toEqual({ stdout: "kept", stderr: expect.stringMatching(stderr), status });
});

test.concurrent("process has the script's arguments, and the input that io.read has left", async () => {
  const script = `local process = require("js").global.process
    print(process.argv[2]:match("main.lua$"), table.concat(process.argv, ",", 3), io.read())
    process.stdin:setEncoding("utf8"):on("data", io.write)`;
  const options = { cwd: folderWith({ "main.lua": script }), input: "first\nsecond" };
  expect(await moonlift(["main.lua", "a", "é"], options)).toEqual({
    stdout: "main.lua\ta,é\tfirst\nsecond",
    stderr: "",
    status: 0,
  });
});
