// The Lua frames in the stack of a LuaError.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, createLua, safeLibraries } from "../../../src/index.ts";
import { folderWith } from "../../support/moonlift.js";

const source = `local js, M = require "js", {}
local function inner(pause)
  pause()
  error("broken")
end
local function middle(pause)
  inner(pause)
end
local function worker()
  middle(coroutine.yield)
end
function M.plain()
  middle(os.time)
end
function M.wrapped()
  local step = coroutine.wrap(worker)
  step()
  step()
end
function M.resumed()
  local thread = coroutine.create(worker)
  coroutine.resume(thread)
  local _, message = coroutine.resume(thread)
  error(message, 0)
end
function M.awaiting()
  middle(function() js.await(0) end)
end
return M`;

const expected = {
  plain: ["inner 4:3", "middle 7:3", "plain 13:3"],
  wrapped: ["inner 4:3", "middle 7:3", "worker 10:3", "wrapped 18:3"],
  resumed: ["inner 4:3", "middle 7:3", "worker 10:3", "resumed 24:3"],
  awaiting: ["inner 4:3", "middle 7:3", "awaiting 27:3"],
};

/** Inside a coroutine the engine also shows a frame where each function enters its twin, at its first line. */
function luaFrames(stack) {
  const firstLines = [2, 6, 9, 12, 26];
  return [...stack.matchAll(/at (?:\w+\.)?(\w+) \(.*lib\.lua:(\d+):(\d+)\)/g)]
    .filter(([, , line]) => !firstLines.includes(Number(line)))
    .map(([, name, line, column]) => `${name} ${line}:${column}`);
}

test.each(Object.keys(expected))("an embedded state: %s", async (name) => {
  const lib = createLua({ libraries: [...safeLibraries, "js"] }).run(source, { filename: "lib.lua" });
  const { stack } = await (name === "awaiting" ? lib[name].async() : (async () => lib[name]())()).catch(
    (error) => error,
  );
  expect(stack).toMatch(/^LuaError: .*lib\.lua:4: broken\n/);
  expect(luaFrames(stack)).toEqual(expected[name]);
});

describe.each([false, true])("a bundle, minified: %s", (minify) => {
  let stacks;
  beforeAll(async () => {
    const { code, map } = compile(source, { filename: "lib.lua" });
    const folder = folderWith({
      "lib.js": `${code}\n//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))}`,
      "main.js": `import lib from "./lib.js";
        const stacks = {};
        for (const name of ${JSON.stringify(Object.keys(expected))}) {
          try { await (name === "awaiting" ? lib[name].async() : lib[name]()); }
          catch (error) { stacks[name] = error.stack; }
        }
        console.log(JSON.stringify(stacks));`,
    });
    const outfile = join(folder, "out.mjs");
    const root = join(fileURLToPath(import.meta.url), "../../../..");
    const fromRoot = (bundler) =>
      bundler.onResolve({ filter: /^moonlift/ }, ({ path, kind, resolveDir }) =>
        resolveDir === root ? undefined : bundler.resolve(path, { kind, resolveDir: root }),
      );
    await build({
      ...{ entryPoints: [join(folder, "main.js")], outfile, bundle: true, minify, sourcemap: true },
      ...{ platform: "node", format: "esm", plugins: [{ name: "from-root", setup: fromRoot }] },
    });
    stacks = JSON.parse(execFileSync(process.execPath, ["--enable-source-maps", outfile]));
  });

  test.each(Object.keys(expected))("%s", (name) => {
    expect(luaFrames(stacks[name]), stacks[name]).toEqual(expected[name]);
  });
});

test("in debug mode each Lua function is one frame", () => {
  const lua = createLua({ libraries: [...safeLibraries, "js"], debug: true });
  const { plain } = lua.run(source, { filename: "worker.lua" });
  expect(plain).toThrow(
    expect.objectContaining({
      stack: expect.stringMatching(
        /^.*\n +at inner .*\n(.*runtime.*\n)* +at middle .*\n(.*runtime.*\n)* +at plain /,
      ),
    }),
  );
});
