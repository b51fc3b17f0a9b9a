// The boundary is the same under `createLua`, for an imported file and in a built package.

import { createRequire } from "node:module";
import { join } from "node:path";
import { build as bundle } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import * as moonlift from "../../src/index.ts";
import { build } from "../support/building.js";
import { folderWith } from "../support/moonlift.js";
import { projectWithMoonlift, typeCheck } from "../support/packages.js";
import { everywhere, source, withClosing } from "./checks.js";

const load = createRequire(import.meta.url);
const helpers = "asObject, live, multiple, ops";

/** Each gives a module's result and its helpers. */
const modes = {
  createLua(text, options) {
    return { ...moonlift, default: moonlift.createLua(options).run(text, { filename: "library.lua" }) };
  },

  async "an imported file"(text, options) {
    const main = `export { default } from "./library.lua"; export { ${helpers} } from "moonlift";`;
    const root = projectWithMoonlift({ "library.lua": text, "main.js": main });
    const plugins = [load("moonlift/esbuild")(options)];
    const output = { outfile: "out.cjs", format: "cjs", platform: "node" };
    await bundle({ absWorkingDir: root, entryPoints: ["main.js"], bundle: true, plugins, ...output });
    return load(join(root, "out.cjs"));
  },

  async "a built package"(text, options) {
    const root = folderWith({ "library.lua": text });
    await build(root, "library.lua", options);
    return load(join(root, "out/index.js"));
  },
};

function runChecks(checks, open) {
  let module;
  beforeAll(async () => {
    module = await open();
  });
  test.for(Object.keys(checks))("%s", (name) => checks[name](module.default, module, load("moonlift")));
}

describe.for(Object.keys(modes))("%s", (mode) => {
  runChecks({ ...everywhere, ...withClosing }, () => modes[mode](source, {}));

  test("objects: live shares every plain object and array", async () => {
    const text = `return function(item, other)
      item.tags[#item.tags + 1] = "seen"
      return item, item == other()
    end`;
    const { default: touch } = await modes[mode](text, { objects: "live" });
    const box = { tags: [] };
    const [returned, isSame] = touch.all(box, () => box);
    expect([returned === box, isSame, box]).toEqual([true, true, { tags: ["seen"] }]);
  });

  test("js.async, js.bytes and js.plain", async () => {
    const text = `local js = require "js"
      return {
        listener = js.async(function(promise) return js.await(promise) + 1 end),
        bytes = function() return js.bytes("\\255\\0") end,
        plain = function() return js.plain({ list = { 1 } }) end,
        colours = function()
          local colours, seen = js.new(js.global.Array, "red", "green"), ""
          for _, colour in ipairs(colours) do seen = seen .. colour end
          return seen, table.concat(colours, "+"), table.unpack(colours)
        end,
      }`;
    const options = mode === "createLua" ? { libraries: [...moonlift.safeLibraries, "js"] } : {};
    const { listener, bytes, plain, colours } = (await modes[mode](text, options)).default;
    expect(await listener(Promise.resolve(1))).toBe(2);
    await expect(listener(Promise.reject(new Error("offline")))).rejects.toThrow("offline");
    expect([bytes(), structuredClone(plain())]).toEqual([new Uint8Array([255, 0]), { list: [1] }]);
    expect(colours.all()).toEqual(["redgreen", "red+green", "red", "green"]);
  });
});

describe.for(["5.1", "5.2", "5.3", "5.5", "jit"])("Lua %s", (lua) => {
  runChecks(everywhere, () => modes.createLua(source, { lua }));
});

test("a page leaves out the helpers, shapes and limits that it does not use", async () => {
  const root = folderWith({ "library.lua": "return function(t) return t.x end" });
  await build(root, "library.lua");
  const page = async (names) => {
    const stdin = { contents: `export { ${names} } from "./out/index.js";`, resolveDir: root };
    const { outputFiles } = await bundle({ stdin, bundle: true, format: "esm", write: false });
    return ["spareBridge", "standIns", "used up its budget", "ShapedView"].filter((part) =>
      outputFiles[0].text.includes(part),
    );
  };
  expect(await page("default")).toEqual([]);
  expect(await page("ops, live, LimitError")).toEqual(["spareBridge", "standIns", "used up its budget"]);
});

test("a package's declarations cover the boundary", async () => {
  const use = `import lib, { asObject, LimitError, live, multiple, ops } from "./out/index.js";
    const box: { x: number } = live({ x: 1 });
    const letters: string[] = [...lib.letters(new Uint8Array(1)), ...lib.letters.iterate("ab")];
    for (const [index, item] of lib.numbered.iterate([box])) lib.set(asObject(item), index, letters);
    lib.count(() => multiple(1, [2]));
    // @ts-expect-error: the second result is an array
    lib.count(() => multiple(1, 2));
    // @ts-expect-error: a letter is a string
    const numbers: number[] = [...lib.letters("ab")];
    export const isLess: boolean = ops.lt(ops.invoke(box, "split", 2), numbers);
    export const limitOf = (error: unknown) => error instanceof LimitError && error.limit === "bytes";`;
  const root = folderWith({ "library.lua": source, "use.mts": use });
  await build(root, "library.lua");
  expect(await typeCheck(["use.mts"], root)).toMatchObject({ stdout: "", status: 0 });
});
