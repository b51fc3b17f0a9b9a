// What the interpreter's options and its REPL do in one dialect and not in another.

import { expect, test } from "vitest";
import { folderWith, moonlift } from "../support/moonlift.js";

const cwd = folderWith({ "module-2.lua": "return 'second'" });

test.concurrent.for([
  [["-joff", "-O3", "--lua", "jit", "-j", "v", "-O", "-e", "print(jit.status())"], "", "false\n", ""],
  [["-joff", "-e", "print(1)"], "", "", "'-joff' (it is LuaJIT's: add --lua jit)"],
  [["--lua", "jit", "-e", "require 'ffi'"], "", "", "use --lua 5.1"],
  [["-l", "module-2", "-e", "print(module)"], "", "second\n", ""],
  [["--lua", "5.5", "-i"], "local x = 1\n_VERSION\n", "Lua 5.5\n", "warning: locals do not survive"],
  [["-e", "global print"], "", "", "use --lua 5.5"],
])("%j", async ([words, input, stdout, stderr]) => {
  const outcome = await moonlift(words, { cwd, input });
  expect(outcome.stdout).toContain(stdout);
  expect(outcome.stderr).toContain(stderr);
  expect(outcome.stderr === "").toBe(stderr === "");
});
