// A production build compiles its Lua as one program, and is right even where it cannot see all of it.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { bundlers, esbuildOptions, installedProject, load, node, projectWith } from "./bundlers.js";

const library = `return { each = function(list, visit) for index = 1, #list do visit(list[index]) end end }`;
const walker = `
  local each = shared.each
  local step = coroutine.wrap(function() each({ "a", "b" }, coroutine.yield) end)
  return step() .. step()`;
const quiet = {
  "src/library.lua": library,
  "src/app.js": 'import { each } from "./library.lua"; each([1, 2], (item) => console.log(item));',
};
/** No `require` leads from one of the two files to the other. */
const yielding = {
  "src/library.lua": `shared = (function() ${library} end)()`,
  "src/walker.lua": walker,
  "src/app.js":
    'import "./library.lua"; import("./walker.lua").then((walker) => console.log(walker.default));',
};

function scriptsOf(root) {
  const names = readdirSync(join(root, "out")).filter((name) => /\.c?js$/.test(name));
  return names.map((name) => readFileSync(join(root, "out", name), "utf8")).join("");
}

const outputOf = async (file, root) => Object.values(await node([file], root)).join("");

// webpack takes seconds to minify, and shares its part of the plugin with Rspack.
describe.each(Object.keys(bundlers).filter((name) => name !== "webpack"))("%s", (name) => {
  test("leaves generators out of a program that cannot yield", async () => {
    const root = projectWith(quiet);
    expect(await outputOf(await bundlers[name](root), root)).toBe("1\n2\n0");
    expect(scriptsOf(root)).not.toMatch(/(λ|\\u03bb)twin|compile it again/i);
  });

  test("sees a file that is imported late", async () => {
    const root = projectWith(yielding);
    expect(await outputOf(await bundlers[name](root, {}, "node"), root)).toBe("ab\n0");
  });
});

describe("esbuild", () => {
  async function buildWith(root, setup, options) {
    const settings = esbuildOptions(root, options);
    return load("esbuild").build({ ...settings, plugins: [...settings.plugins, { name: "other", setup }] });
  }

  test("builds again when another plugin adds Lua that the survey could not see", async () => {
    const root = projectWith({ ...yielding, "src/app.js": 'import "./library.lua";' });
    await buildWith(root, ({ onLoad }) =>
      onLoad({ filter: /app\.js$/ }, () => ({ contents: yielding["src/app.js"] })),
    );
    expect(await outputOf("out/app.js", root)).toBe("ab\n0");
    expect(readdirSync(join(root, "out")).filter((name) => /^walker.*js$/.test(name))).toHaveLength(1);
  });

  test("does not link past another plugin's virtual module", async () => {
    const root = projectWith({ ...yielding, "src/app.js": 'import "./library.lua"; import "virtual";' });
    await buildWith(root, ({ onResolve, onLoad }) => {
      onResolve({ filter: /^virtual$/ }, ({ path }) => ({ path, namespace: "virtual" }));
      const module = { contents: yielding["src/app.js"], resolveDir: join(root, "src") };
      onLoad({ filter: /./, namespace: "virtual" }, () => module);
    });
    expect(await outputOf("out/app.js", root)).toBe("ab\n0");
  });

  test("keeps the whole runtime for JavaScript that makes a state of its own", async () => {
    const root = installedProject({
      ...quiet,
      "src/app.js": `import "./library.lua"; import { createLua } from "moonlift";
        console.log(createLua({ lua: "5.1" }).run("return coroutine.wrap(function() coroutine.yield(3 / 1) end)() .. ''"));`,
    });
    const plugin = load(join(root, "node_modules/moonlift/dist/src/plugin/entries/esbuild.cjs"))();
    await load("esbuild").build({ ...esbuildOptions(root), plugins: [plugin] });
    expect(await outputOf("out/app.js", root)).toBe("3\n0");
  });

  test("names the line that brings the compiler, and lists what each part costs", async () => {
    const root = projectWith({ "src/app.js": 'import "./a.lua";', "src/a.lua": "local x = 1\nload(...)" });
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    const { warnings } = await buildWith(root, () => {}, { sizes: true });
    const [[table]] = log.mock.calls;
    log.mockRestore();
    expect(warnings).toMatchObject([
      { text: expect.stringContaining("the Lua compiler"), location: { line: 2 } },
    ]);
    expect(table).toMatch(/kB +\d+% {2}the Lua compiler\n[\s\S]*library string[\s\S]*src\/a\.lua/);
  });
});
